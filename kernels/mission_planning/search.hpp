#pragma once

#include "kernels/mission_planning/bound.hpp"
#include "kernels/mission_planning/state.hpp"

namespace skybid::mission_planning {

struct SearchRules {
    Physics physics;
    int rounds;  ///< The most path steps in one descent.
};

/// What a search waits for: a schedule for the path of `tried`, or a `proposal` from the springs of `current`.
enum class Need { schedule, proposal, nothing };

/// Finds the shortest feasible mission for one pair, and at that length the least objective.
///
/// It only decides. It stops whenever it needs one of the two costly steps, so that many searches can take that step
/// together; `resume` goes on from there.
class Search {
  public:
    SKYBID_HD Search(Scratch& s, Room room)
        : sources_(s.take<Source>(room.devices)),
          stops_(s.take<Point>(room.devices + 2)),
          proposal_(s.take<Point>(room.slots)),
          current_(s, room),
          tried_(s, room),
          passed_(s, room),
          room_slots_(room.slots) {}

    SKYBID_HD void begin(const SearchRules& rules, const Uav& uav, std::span<const Device> area, Variant variant) {
        problem_ = {rules.physics, uav, area, variant, sources_};
        max_slots_ = rules.physics.max_slots;
        rounds_ = rules.rounds;
        bound_ = least_slots(problem_, max_slots_);
        too_short_ = bound_ - 1;
        jump_ = 1;
        is_polishing_ = false;
        current_.slots = passed_.slots = 0;
        if (bound_ == none) {
            finish(Prospect::Status::no_plan);
        } else {
            probe(bound_);
        }
    }

    SKYBID_HD void resume() {
        SKYBID_EXPECT(need_ != Need::nothing);
        if (need_ == Need::proposal) {
            shrink(problem_, proposal());
            try_step(1);
        } else if (share_ == 0) {
            swap(current_, tried_);
            round_ = 0;
            descend_if(true);
        } else if (tried_.value < current_.value - 1e-8 && (tried_.is_feasible || !is_polishing_)) {
            const bool was_worthwhile =
                current_.value - tried_.value >= (is_polishing_ ? 1e-6 : 0.05 * current_.penalty);
            swap(current_, tried_);
            ++round_;
            descend_if(was_worthwhile);
        } else if (share_ > 0.125) {
            try_step(share_ / 2);
        } else {
            descend_if(false);
        }
    }

    [[nodiscard]] SKYBID_HD Need need() const { return need_; }

    /// Once it needs nothing. It is still open if the mission would not fit the room; if planned, see `current`.
    [[nodiscard]] SKYBID_HD Prospect::Status status() const { return status_; }

    [[nodiscard]] SKYBID_HD const Problem& problem() const { return problem_; }
    [[nodiscard]] SKYBID_HD int slots_bound() const { return bound_; }
    [[nodiscard]] SKYBID_HD const State& current() const { return current_; }
    [[nodiscard]] SKYBID_HD State& tried() { return tried_; }
    [[nodiscard]] SKYBID_HD const State& tried() const { return tried_; }
    [[nodiscard]] SKYBID_HD Path proposal() const { return {proposal_, static_cast<std::size_t>(current_.slots)}; }

  private:
    SKYBID_HD static void swap(State& a, State& b) {
        const State kept = a;
        a = b;
        b = kept;
    }

    SKYBID_HD void finish(Prospect::Status status) {
        status_ = status;
        need_ = Need::nothing;
    }

    /// Starts from the path on which the last probe ended, or else from a tour.
    SKYBID_HD void probe(int slots) {
        if (slots > room_slots_) {
            return finish(Prospect::Status::open);
        }
        tried_.slots = slots;
        if (current_.slots <= 2) {
            make_tour(problem_, stops_, tried_.path());
        } else {
            resample(problem_, current_.path(), tried_.path());
        }
        share_ = 0;
        need_ = Need::schedule;
    }

    SKYBID_HD void try_step(double share) {
        tried_.slots = current_.slots;
        for (int t = 0; t < current_.slots; ++t) {
            tried_.points[t] = current_.points[t] + share * (proposal_[t] - current_.points[t]);
        }
        share_ = share;
        need_ = Need::schedule;
    }

    [[nodiscard]] SKYBID_HD bool can_descend() const {
        const double spring_scale = (current_.slots - 2) / current_.total_pull;
        return round_ < rounds_ && !current_.has_failed() && spring_scale > 0 && spring_scale < infinity &&
               (is_polishing_ || !current_.is_feasible);
    }

    SKYBID_HD void descend_if(bool is_promising) {
        if (is_promising && can_descend()) {
            need_ = Need::proposal;
        } else if (is_polishing_) {
            finish(Prospect::Status::planned);
        } else {
            end_probe();
        }
    }

    /// Doubles its jumps up from the bound until a probe passes, then bisects.
    SKYBID_HD void end_probe() {
        const bool passes = current_.is_feasible;
        const int enough = passes ? current_.slots : passed_.slots;
        if (!passes) {
            too_short_ = current_.slots;
        }
        if (too_short_ == max_slots_) {
            return finish(Prospect::Status::no_plan);
        }
        if (enough == too_short_ + 1) {
            return polish();
        }
        probe(enough == 0 ? min(max_slots_, too_short_ + exchange(jump_, 2 * jump_)) : (too_short_ + enough) / 2);
        if (passes) {
            swap(current_, passed_);
        }
    }

    SKYBID_HD void polish() {
        if (!current_.is_feasible) {
            swap(current_, passed_);
        }
        is_polishing_ = true;
        round_ = 0;
        if (can_descend()) {
            need_ = Need::proposal;
        } else {
            finish(Prospect::Status::planned);
        }
    }

    Source* sources_;
    Point* stops_;
    Point* proposal_;
    State current_;
    State tried_;
    State passed_;  ///< That of the last probe that passed; it has no slots before one has.
    int room_slots_;

    Problem problem_;
    int max_slots_ = 0;
    int rounds_ = 0;
    int bound_ = none;
    int too_short_ = 0;  ///< The longest horizon that is known to fail.
    int jump_ = 1;
    int round_ = 0;
    double share_ = 0;  ///< Of the way to the proposal that `tried` has gone; 0 at the start of a probe.
    bool is_polishing_ = false;
    Need need_ = Need::nothing;
    Prospect::Status status_ = Prospect::Status::open;
};

}  // namespace skybid::mission_planning
