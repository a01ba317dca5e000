#pragma once

#include <functional>
#include <memory>
#include <span>

#include "host/engine/scheme_error.hpp"
#include "skybid/turn.hpp"

namespace skybid {

/// The trials that a user's scheme plays side by side. One trial may have many seats, as when the audit tries lies.
struct Seats {
    const Node* parameters;
    u64 seed;
    std::vector<u64> trials;
    const StopFlag* stop = nullptr;
    bool is_tentative = false;  ///< See `Setup`.

    [[nodiscard]] Seats copies(int seat, int count) const {
        return {parameters, seed, std::vector(static_cast<std::size_t>(count), trials[seat]), stop, is_tentative};
    }
};

/// The random numbers of users' schemes, in every language: above 0 and below 1, in steps of 2^-52.
[[nodiscard]] double scheme_uniform(u64 seed, u64 trial, int slot, u32 draw);

/// A user's scheme at play, with what it remembers of each seat's earlier slots.
template <class Market, class Decision>
class Session {
  public:
    virtual ~Session() = default;

    /// For each seat. A `SchemeError` has the seat as its index.
    virtual void decide(std::span<const Market> markets, int slot, std::span<Decision> decisions) = 0;

    /// A session whose seats all remember what this one does now.
    [[nodiscard]] virtual std::unique_ptr<Session> copies(int seat, int count) const = 0;
};

class SeatsTurn final : public Turn {
  public:
    SeatsTurn(const Seats& seats, int seat, int slot, std::any& memory)
        : seats_(seats), seat_(seat), slot_(slot), memory_(memory) {}

    [[nodiscard]] u64 trial() const override { return seats_.trials[seat_]; }
    [[nodiscard]] double parameter(std::string_view name) const override;
    [[nodiscard]] std::vector<double> parameter_list(std::string_view name) const override;
    [[nodiscard]] std::string parameter_text(std::string_view name) const override;
    [[nodiscard]] double uniform() override { return scheme_uniform(seats_.seed, trial(), slot_, draws_++); }

  private:
    [[nodiscard]] std::any& memory() override { return memory_; }
    [[nodiscard]] const Node& value(std::string_view name) const;

    const Seats& seats_;
    int seat_;
    int slot_;
    std::any& memory_;
    u32 draws_ = 0;
};

/// Of a scheme written in C++, which is called for one seat after another.
template <class Market, class Decision>
class FunctionSession final : public Session<Market, Decision> {
  public:
    using Function = std::function<Decision(const Market&, Turn&)>;

    FunctionSession(const SchemeInfo& scheme, const Function& function, Seats seats, const std::any& memory = {})
        : scheme_(scheme), function_(function), seats_(std::move(seats)), memories_(seats_.trials.size(), memory) {}

    void decide(std::span<const Market> markets, int slot, std::span<Decision> decisions) override {
        for (int seat = 0; seat < count_of(markets); ++seat) {
            SeatsTurn turn(seats_, seat, slot, memories_[seat]);
            in_community(seat, [&] { decisions[seat] = call(markets[seat], turn); });
        }
    }

    [[nodiscard]] std::unique_ptr<Session<Market, Decision>> copies(int seat, int count) const override {
        return std::make_unique<FunctionSession>(scheme_, function_, seats_.copies(seat, count), memories_[seat]);
    }

  private:
    [[nodiscard]] Decision call(const Market& market, Turn& turn) const {
        try {
            return function_(market, turn);
        } catch (const SchemeError&) {
            throw;
        } catch (const std::exception& error) {
            throw SchemeError(scheme_, fmt::format("threw: {}", error.what()));
        } catch (...) {
            throw SchemeError(scheme_, "threw something that is no std::exception");
        }
    }

    const SchemeInfo& scheme_;
    const Function& function_;
    Seats seats_;
    std::vector<std::any> memories_;
};

}  // namespace skybid
