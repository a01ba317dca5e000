#pragma once

#include "kernels/core/lane_team.hpp"
#include "kernels/core/numbers.hpp"
#include "kernels/procurement/circles.hpp"

namespace skybid::procurement {

/// One UAV's choice of sets from the catalogue, for which it works out only the service points that can matter.
///
/// Each tier first looks for its next candidate, and only then works out a service point. Lanes that run in step thus
/// work them out together, wherever in the catalogue each has found its own.
template <int Words>
class Chooser {
  public:
    using Set = TaskSet<Words>;

    struct Catalogue {
        const Set* sets;
        const float* load_mbit;
        int count;
    };

    SKYBID_HD Chooser(const Rules& rules, Tasks tasks, Catalogue catalogue, Vec2 uav, std::span<Offer> offers)
        : radius_m_(rules.coverage_radius_m),
          max_flight_m_(rules.max_flight_m),
          tasks_(tasks),
          catalogue_(catalogue),
          uav_(uav),
          offers_(offers.data()),
          limit_(count_of(offers)) {}

    /// Returns how many it has chosen. `candidates` is room for a number for each set.
    SKYBID_HD int choose(int* candidates) {
        float nearest = math::huge;
        const Set near = tasks_within(max_flight_m_, nearest);
        const float least_flight_m = max(math::sqrt(nearest) - radius_m_, 0.0F);
        if (least_flight_m > 1.00001F * max_flight_m_ + 1) {
            return 0;
        }
        candidates_ = candidates;
        candidate_count_ =
            LaneTeam::compact(catalogue_.count, candidates, [&](int set) { return catalogue_.sets[set].within(near); });
        const Offer closest = find_closest(near, whole_metres(least_flight_m));
        if (closest.set != none) {
            keep(closest);
            cover_tasks(near, closest.set);
            fill_up();
        }
        return count_;
    }

  private:
    [[nodiscard]] SKYBID_HD const Set& set_at(int place) const { return catalogue_.sets[candidates_[place]]; }

    /// The place of the first candidate from this one on that is wanted, or the end.
    template <class Wanted>
    [[nodiscard]] SKYBID_HD int next(int place, Wanted wanted) const {
        while (place < candidate_count_ && !wanted(place)) {
            ++place;
        }
        return place;
    }

    /// No set with a member outside can be served within this flight. Also finds the least squared distance.
    SKYBID_HD Set tasks_within(float flight_m, float& nearest) const {
        const float reach = 1.00001F * square(flight_m + radius_m_);
        Set within{};
        for (int task = 0; task < tasks_.count; ++task) {
            const float squared = squared_length(tasks_.position(task) - uav_);
            within.add_if(squared <= reach, task);
            nearest = min(nearest, squared);
        }
        return within;
    }

    /// With `set` none if it is out of reach.
    [[nodiscard]] SKYBID_HD Offer offer_at(int place) const {
        const int set = candidates_[place];
        const ServicePoint service = service_point(catalogue_.sets[set], tasks_, radius_m_, uav_);
        return {{catalogue_.load_mbit[set], service.flight_m},
                service.point,
                service.flight_m <= max_flight_m_ ? set : none};
    }

    /// Tier 0: the first set with the least flight. Nothing beats `bound`, the flight to the nearest task's circle, and
    /// some set nearly always matches it, so those that can are tried first.
    [[nodiscard]] SKYBID_HD Offer find_closest(const Set& near, int bound) const {
        float unused = 0;
        const Offer best = closest_within(tasks_within(static_cast<float>(bound) + 0.5F, unused), bound);
        return best.set != none && whole_metres(best.view.flight_m) <= bound ? best : closest_within(near, bound);
    }

    [[nodiscard]] SKYBID_HD Offer closest_within(const Set& allowed, int bound) const {
        const auto is_allowed = [&](int place) { return set_at(place).within(allowed); };
        Offer best{{0, 0}, uav_, none};
        for (int place = next(0, is_allowed); place < candidate_count_; place = next(place + 1, is_allowed)) {
            const Offer offer = offer_at(place);
            if (offer.set != none &&
                (best.set == none || whole_metres(offer.view.flight_m) < whole_metres(best.view.flight_m))) {
                best = offer;
                if (whole_metres(best.view.flight_m) <= bound) {
                    break;
                }
            }
        }
        return best;
    }

    /// Tier 1: the first reachable set that holds each task.
    SKYBID_HD void cover_tasks(const Set& near, int closest_set) {
        Set held{};
        for (int place = 0; count_ < limit_ && !near.within(held); ++place) {
            place = next(place, [&](int other) { return !set_at(other).within(held); });
            if (place == candidate_count_) {
                return;
            }
            if (candidates_[place] == closest_set || try_to_keep(place)) {
                held.unite(set_at(place));
            }
        }
    }

    /// Tier 2: the rest. `kept` follows the sorted list of those kept so far.
    SKYBID_HD void fill_up() {
        for (int place = 0, kept = 0; count_ < limit_; ++place) {
            for (; kept < count_ && place < candidate_count_ && offers_[kept].set == candidates_[place]; ++place) {
                ++kept;
            }
            if (place == candidate_count_) {
                return;
            }
            kept += try_to_keep(place) ? 1 : 0;
        }
    }

    SKYBID_HD bool try_to_keep(int place) {
        const Offer offer = offer_at(place);
        if (offer.set != none) {
            keep(offer);
        }
        return offer.set != none;
    }

    SKYBID_HD void keep(const Offer& offer) {
        int place = count_++;
        for (; place > 0 && offers_[place - 1].set > offer.set; --place) {
            offers_[place] = offers_[place - 1];
        }
        offers_[place] = offer;
    }

    float radius_m_;
    float max_flight_m_;
    Tasks tasks_;
    Catalogue catalogue_;
    Vec2 uav_;
    Offer* offers_;
    int limit_;
    int count_ = 0;
    const int* candidates_ = nullptr;  ///< The sets of which every member is near.
    int candidate_count_ = 0;
};

}  // namespace skybid::procurement
