#pragma once

#include "host/base/bytes.hpp"
#include "host/engine/foreign.hpp"

namespace skybid {

/// Consecutive trials that a learner takes through their slots, on the calling thread.
class Episodes {
  public:
    virtual ~Episodes() = default;

    [[nodiscard]] virtual int slots() const = 0;
    [[nodiscard]] virtual int action_size() const = 0;

    /// Draws the trials, and opens their first slot.
    virtual void start(u64 seed, u64 first_trial) = 0;

    /// Of the slot that is open.
    [[nodiscard]] virtual const ArrayViews& observations() const = 0;

    /// Ends that slot, and opens the next if there is one. A reward is the slot's part of the headline metric, signed
    /// so that more is better. Bad actions throw, and change nothing.
    virtual void step(const Replies& actions, std::span<double> rewards) = 0;

    /// The decisions since the start, which are far shorter than their actions.
    [[nodiscard]] virtual const std::string& history() const = 0;

    /// After the same start, brings the trials to where that history left them.
    virtual void replay(std::string_view history) = 0;
};

/// How a policy sees a model's markets, and how its scores become decisions.
template <class Market, class Decision>
struct PolicyRules : Translation<Market, Decision> {
    int action_size;
};

/// Brings an observation within its space.
[[nodiscard]] inline float scaled(double value, double scale) {
    return scale > 0 ? static_cast<float>(clamp(value / scale, 0.0, 1.0)) : 0;
}

/// One market's action. Its scores are yet to be clipped to [-1, 1].
[[nodiscard]] inline Grid read_scores(Answer& answer) {
    answer.allow_only({"action"});
    const Grid scores = answer.grid("action", {"scores"});
    int undefined_scores = 0;
    for (int i = 0; i < scores.lengths[0]; ++i) {
        undefined_scores += std::isnan(scores.values[i]) ? 1 : 0;
    }
    if (undefined_scores > 0) {
        answer.refuse("returned NaN in its action; give scores from -1 to 1");
    }
    return scores;
}

/// `Slots` is a model's way through a batch of trials:
///     Slots(context, count)
///     start(random)                          gives the markets of the first slot
///     advance(scheme, decisions, rewards)    gives those of the next, or none after the last
///     fields(decision, archive)              lists a decision's parts, as host/base/bytes.hpp describes
template <class Context, class Slots>
class EpisodesOf final : public Episodes {
    using Market = typename Context::SchemeEntry::Market;
    using Decision = typename Context::SchemeEntry::Decision;

  public:
    EpisodesOf(Context context, PolicyRules<Market, Decision> rules, int count)
        : context_(std::move(context)), rules_(std::move(rules)), slots_(context_, count), decisions_(count) {}

    [[nodiscard]] int slots() const override { return context_.parameters.slots; }
    [[nodiscard]] int action_size() const override { return rules_.action_size; }
    [[nodiscard]] const ArrayViews& observations() const override { return observations_; }

    void start(u64 seed, u64 first_trial) override {
        markets_ = {};
        history_.clear();
        observe(slots_.start({seed, first_trial}));
    }

    void step(const Replies& actions, std::span<double> rewards) override {
        if (markets_.empty()) {
            reject("no episode is under way; reset the environment first");
        }
        for (int seat = 0; seat < count_of(markets_); ++seat) {
            Answer answer(learner_, actions, observations_, seat);
            rules_.read(answer, markets_[seat], decisions_[seat]);
        }
        advance(rewards);
    }

    [[nodiscard]] const std::string& history() const override { return history_; }

    void replay(std::string_view history) override {
        std::vector<double> rewards(decisions_.size());
        while (history_.size() < history.size() && !markets_.empty()) {
            ByteReader reader(history.substr(history_.size()));
            for (Decision& decision : decisions_) {
                Slots::fields(decision, reader);
            }
            advance(rewards);
        }
    }

  private:
    void advance(std::span<double> rewards) {
        ByteWriter writer;
        for (const Decision& decision : decisions_) {
            Slots::fields(decision, writer);
        }
        history_ += writer.take();
        markets_ = {};
        observe(slots_.advance(learner_, decisions_, rewards));
    }

    void observe(std::span<const Market> markets) {
        observations_ = markets.empty() ? ArrayViews() : rules_.show(markets);
        markets_ = markets;
    }

    SchemeInfo learner_{"policy", "", Origin::user};
    Context context_;
    PolicyRules<Market, Decision> rules_;
    Slots slots_;
    std::span<const Market> markets_;
    ArrayViews observations_;
    std::vector<Decision> decisions_;
    std::string history_;
};

}  // namespace skybid
