#pragma once

#include "host/engine/answer.hpp"
#include "host/engine/session.hpp"

namespace skybid {

/// The other end of a `Session` whose scheme is written in another language.
class Correspondent {
  public:
    virtual ~Correspondent() = default;

    /// Shows the markets to the scheme, and calls `read` with what it decides, perhaps on another thread.
    virtual void ask(const ArrayViews& views, int slot, const std::function<void(const Replies&)>& read) = 0;

    [[nodiscard]] virtual std::unique_ptr<Correspondent> copies(int seat, int count) const = 0;
};

struct ForeignScheme {
    std::string model;
    std::function<std::unique_ptr<Correspondent>(const SchemeInfo&, const Seats&)> open;
    std::optional<Document> policy{};  ///< Its settings, if it sees a learner's observations and returns scores.
};

/// How a model's markets become arrays, and arrays its decisions.
template <class Market, class Decision>
struct Translation {
    std::function<ArrayViews(std::span<const Market>)> show;
    std::function<void(Answer&, const Market&, Decision&)> read;
};

template <class Market, class Decision>
class ForeignSession final : public Session<Market, Decision> {
  public:
    ForeignSession(const SchemeInfo& scheme, Translation<Market, Decision> translation,
                   std::unique_ptr<Correspondent> correspondent)
        : scheme_(scheme), translation_(std::move(translation)), correspondent_(std::move(correspondent)) {}

    void decide(std::span<const Market> markets, int slot, std::span<Decision> decisions) override {
        const ArrayViews views = translation_.show(markets);
        correspondent_->ask(views, slot, [&](const Replies& replies) {
            for (int seat = 0; seat < views.markets; ++seat) {
                in_community(seat, [&] {
                    Answer answer(scheme_, replies, views, seat);
                    translation_.read(answer, markets[seat], decisions[seat]);
                });
            }
        });
    }

    [[nodiscard]] std::unique_ptr<Session<Market, Decision>> copies(int seat, int count) const override {
        return std::make_unique<ForeignSession>(scheme_, translation_, correspondent_->copies(seat, count));
    }

  private:
    const SchemeInfo& scheme_;
    Translation<Market, Decision> translation_;
    std::unique_ptr<Correspondent> correspondent_;
};

}  // namespace skybid
