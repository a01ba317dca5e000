#pragma once

#include <array>

#include "kernels/core/numbers.hpp"
#include "kernels/core/scratch.hpp"
#include "kernels/core/sort_key.hpp"
#include "kernels/procurement/service_points.hpp"

namespace skybid::procurement {

struct ChooserMemory {
    u64* candidates;  ///< A bit for each set.
    void* members;

    SKYBID_HD ChooserMemory(Scratch& s, int tasks, int sets)
        : candidates(s.take<u64>(divide_up(sets, 64))), members(s.take<Vec2>(i64{most_float_lanes} * tasks)) {}
};

/// One UAV's choice of sets from the catalogue, for which it works out only the service points that can matter.
///
/// Nearly every set that it wishes for is in reach. So it lists as many wishes as its team's `Floats` has lanes, as if
/// all were, works out their points at once, and starts again after the first that is not.
template <int Words, class Team>
class Chooser {
  public:
    using Set = TaskSet<Words>;

    struct Catalogue {
        const Set* sets;
        const float* load_mbit;
        int count;
    };

    SKYBID_HD Chooser(const Rules& rules, Tasks tasks, Catalogue catalogue, Vec2 uav, std::span<Offer> offers,
                      ChooserMemory memory)
        : radius_m_(rules.coverage_radius_m),
          max_flight_m_(rules.max_flight_m),
          tasks_(tasks),
          catalogue_(catalogue),
          uav_(uav),
          offers_(offers.data()),
          limit_(count_of(offers)),
          memory_(memory) {}

    /// Returns how many it has chosen.
    SKYBID_HD int choose() {
        const float nearest = math::from_bits(
            Team::least(tasks_.count, order_of(math::huge), [&](int task) { return order_of(squared_to(task)); }));
        const float least_flight_m = max(math::sqrt(nearest) - radius_m_, 0.0F);
        if (least_flight_m > 1.00001F * max_flight_m_ + 1) {
            return 0;
        }
        const Set near = tasks_within(max_flight_m_);
        for (int word = 0; word < words(); ++word) {
            memory_.candidates[word] = sets_within(near, word);
        }
        const Offer closest = find_closest(near, whole_metres(least_flight_m));
        if (closest.set != none) {
            keep(closest);
            cover_tasks(near, closest.set);
            fill_up();
        }
        return count_;
    }

  private:
    using Floats = typename Team::Floats;
    static constexpr int lanes = width_of<Floats>;

    /// Sets in catalogue order.
    using Wishes = std::array<int, lanes>;

    [[nodiscard]] SKYBID_HD int words() const { return divide_up(catalogue_.count, 64); }
    [[nodiscard]] SKYBID_HD float squared_to(i64 task) const {
        return squared_length(Vec2{tasks_.x_m[task], tasks_.y_m[task]} - uav_);
    }

    /// No set with a member outside can be served within this flight.
    [[nodiscard]] SKYBID_HD Set tasks_within(float flight_m) const {
        const float reach = 1.00001F * square(flight_m + radius_m_);
        Set within{};
        for (int word = 0; word < Words; ++word) {
            within.words[word] = Team::mask(clamp(tasks_.count - 64 * word, 0, 64),
                                            [&](i64 i) { return squared_to(64 * word + i) <= reach; });
        }
        return within;
    }

    /// Among the 64 of one word.
    [[nodiscard]] SKYBID_HD u64 sets_within(const Set& allowed, int word) const {
        const Set* sets = row(catalogue_.sets, word, 64);
        return Team::mask(min(catalogue_.count - 64 * word, 64), [&](i64 i) { return sets[i].within(allowed); });
    }

    SKYBID_HD void strike_out(int set) const { memory_.candidates[set / 64] &= ~(u64{1} << (set % 64)); }

    /// Calls visit(set) for the candidates from `first` on, until it returns false.
    template <class Visit>
    SKYBID_HD void walk(int first, Visit visit) const {
        u64 wanted = ~u64{0} << (first % 64);
        for (int word = first / 64; word < words(); ++word, wanted = ~u64{0}) {
            for (u64 rest = memory_.candidates[word] & wanted; rest != 0; rest &= rest - 1) {
                if (!visit(64 * word + lowest_bit(rest))) {
                    return;
                }
            }
        }
    }

    /// The first of the sets must be the largest.
    template <class Real>
    [[nodiscard]] SKYBID_HD ServicePoints<Real> serve(const int* sets, int count) const {
        auto* members = static_cast<Planar<Real>*>(memory_.members);
        const int size = catalogue_.sets[sets[0]].size();
        std::array<Set, width_of<Real>> rest;  // NOLINT(*-member-init): filled next
        for (int lane = 0; lane < width_of<Real>; ++lane) {
            rest[lane] = catalogue_.sets[sets[min(lane, count - 1)]];
        }
        for (int k = 0; k < size; ++k) {
            for (int lane = 0; lane < width_of<Real>; ++lane) {
                const int task = rest[lane].take_first_but_last();
                set_lane(members[k].x, lane, tasks_.x_m[task]);
                set_lane(members[k].y, lane, tasks_.y_m[task]);
            }
        }
        return {members, size, radius_m_, uav_};
    }

    /// With `set` none if it is out of reach.
    template <class Real>
    [[nodiscard]] SKYBID_HD Offer offer_of(int set, const ServicePoints<Real>& service, int lane) const {
        return {{catalogue_.load_mbit[set], service.flight_m(lane)},
                service.point(lane),
                service.flight_m(lane) <= max_flight_m_ ? set : none};
    }

    /// Tier 0: the first set with the least flight. Nothing beats `bound`, the flight to the nearest task's circle, and
    /// some set nearly always matches it, so those that can are tried first.
    [[nodiscard]] SKYBID_HD Offer find_closest(const Set& near, int bound) const {
        const Offer best = closest_within(tasks_within(static_cast<float>(bound) + 0.5F), bound);
        return best.set != none && whole_metres(best.view.flight_m) <= bound ? best : closest_within(near, bound);
    }

    [[nodiscard]] SKYBID_HD Offer closest_within(const Set& allowed, int bound) const {
        Offer best{{0, 0}, uav_, none};
        for (int set = next_within(allowed, 0); set != none; set = next_within(allowed, set + 1)) {
            const Offer offer = offer_of(set, serve<float>(&set, 1), 0);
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

    [[nodiscard]] SKYBID_HD int next_within(const Set& allowed, int first) const {
        int found = none;
        walk(first, [&](int set) {
            found = catalogue_.sets[set].within(allowed) ? set : none;
            return found == none;
        });
        return found;
    }

    /// Tier 1: the first reachable set that holds each task.
    SKYBID_HD void cover_tasks(const Set& near, int closest_set) {
        Set held{};
        for (int first = 0; count_ < limit_ && !near.within(held);) {
            const int room = min(lanes, limit_ - count_);
            Wishes wishes{};
            int wished = 0;
            Set hoped = held;
            walk(first, [&](int set) {
                wishes[wished] = set;
                wished += static_cast<int>(!catalogue_.sets[set].within(hoped)) & static_cast<int>(set != closest_set);
                hoped.unite(catalogue_.sets[set]);
                return wished < room && !near.within(hoped);
            });
            if (wished == 0) {
                break;
            }
            const int granted = grant(wishes, wished);
            for (int i = 0; i < granted; ++i) {
                held.unite(catalogue_.sets[wishes[i]]);
            }
            first = wishes[min(granted, wished - 1)] + 1;
            if (closest_set < first) {
                held.unite(catalogue_.sets[closest_set]);
            }
        }
        strike_out(closest_set);
    }

    /// Tier 2: the rest.
    SKYBID_HD void fill_up() {
        while (count_ < limit_) {
            const int room = min(lanes, limit_ - count_);
            Wishes wishes{};
            int wished = 0;
            walk(0, [&](int set) {
                wishes[wished++] = set;
                return wished < room;
            });
            if (wished == 0) {
                return;
            }
            grant(wishes, wished);
        }
    }

    /// Keeps the wishes before the first that is out of reach, and returns how many. Those and that one are struck out.
    SKYBID_HD int grant(const Wishes& wishes, int wished) {
        const ServicePoints<Floats> service = serve<Floats>(wishes.data(), wished);
        for (int lane = 0; lane < wished; ++lane) {
            strike_out(wishes[lane]);
            const Offer offer = offer_of(wishes[lane], service, lane);
            if (offer.set == none) {
                return lane;
            }
            keep(offer);
        }
        return wished;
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
    ChooserMemory memory_;  ///< Its candidates are the sets of which every member is near, and that are yet untried.
};

}  // namespace skybid::procurement
