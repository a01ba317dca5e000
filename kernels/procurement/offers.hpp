#pragma once

#include "kernels/procurement/catalogue.hpp"

namespace skybid::procurement {

/// Each UAV's offers in one slot, in catalogue order. Every scheme moves its own copy of the UAVs, so a community has
/// `uavs` for each of them.
struct OfferLists {
    int uavs;
    int capacity;  ///< For each UAV.
    const Vec2* positions;
    int* counts;
    Offer* offers;
    u64* members;
};

/// A lane is one UAV, which walks the catalogue and works out only the service points that can matter. An item is
/// as many communities as fit in a warp.
template <int Words>
struct MakeOffers {
    static constexpr const char* name = "make_offers";
    static constexpr bool register_hungry = Words > 1;
    using Set = TaskSet<Words>;

    Markets markets;
    int communities;
    int slot;
    float radius_m;
    float max_flight_m;
    Catalogues catalogues;
    OfferLists lists;

    int per_item = max(1, 32 / max(lists.uavs, 1));

    [[nodiscard]] int items() const { return divide_up(communities, per_item); }

    template <class Team>
    SKYBID_HD void operator()(Team& team, int item) const {
        const int first = item * per_item;
        team.spread(min(per_item, communities - first) * lists.uavs, [&](int lane) {
            const i64 index = i64{first} * lists.uavs + lane;
            const int community = first + lane / lists.uavs;
            Chooser chooser{markets.tasks(community, slot),
                            catalogues.sets<Words>(community),
                            row(catalogues.load_mbit, community, catalogues.capacity),
                            catalogues.counts[community],
                            radius_m,
                            max_flight_m,
                            lists.positions[index],
                            row(lists.offers, index, lists.capacity),
                            lists.capacity};
            chooser.choose();
            lists.counts[index] = chooser.count;
            Set* members = reinterpret_cast<Set*>(lists.members) + (chooser.offers - lists.offers);
            for (int i = 0; i < chooser.count; ++i) {
                members[i] = chooser.sets[chooser.offers[i].set];
            }
        });
    }

  private:
    struct Chooser {
        Tasks tasks;
        const Set* sets;
        const float* load_mbit;
        int set_count;
        float radius_m;
        float max_flight_m;
        Vec2 uav;
        Offer* offers;
        int limit;
        int count = 0;

        SKYBID_HD void choose() {
            float nearest = math::huge;
            const Set near = tasks_within(max_flight_m, nearest);
            const Offer closest = find_closest(near, max(math::sqrt(nearest) - radius_m, 0.0F));
            if (closest.set == none) {
                return;
            }
            keep(closest);
            // Tier 1: the first reachable set that holds each task.
            Set held{};
            for (int set = 0; set < set_count && count < limit && !near.within(held); ++set) {
                if (sets[set].within(near) && !sets[set].within(held) && (set == closest.set || try_to_keep(set))) {
                    held.unite(sets[set]);
                }
            }
            // Tier 2: the rest. `place` follows the sorted list of those kept so far.
            for (int set = 0, place = 0; set < set_count && count < limit; ++set) {
                if (sets[set].within(near)) {
                    place += (place < count && offers[place].set == set) || try_to_keep(set) ? 1 : 0;
                }
            }
        }

        /// No set with a member outside can be served within this flight. Also finds the least squared distance.
        SKYBID_HD Set tasks_within(float flight_m, float& nearest) const {
            const float reach = 1.00001F * square(flight_m + radius_m);
            Set within{};
            for (int task = 0; task < tasks.count; ++task) {
                const float squared = squared_length(tasks.position(task) - uav);
                within.add_if(squared <= reach, task);
                nearest = min(nearest, squared);
            }
            return within;
        }

        /// With `set` none if it is out of reach.
        [[nodiscard]] SKYBID_HD Offer offer_of(int set) const {
            const ServicePoint service = service_point(sets[set], tasks, radius_m, uav);
            return {{load_mbit[set], service.flight_m}, service.point, service.flight_m <= max_flight_m ? set : none};
        }

        /// Tier 0: the first set with the least flight. Nothing beats the flight to the nearest task's circle, and some
        /// set nearly always matches it, so those that can are tried first.
        [[nodiscard]] SKYBID_HD Offer find_closest(const Set& near, float least_flight_m) const {
            Offer best{{0, 0}, uav, none};
            if (least_flight_m > 1.00001F * max_flight_m + 1) {
                return best;
            }
            const int bound = whole_metres(least_flight_m);
            float unused = 0;
            const Set tight = tasks_within(static_cast<float>(bound) + 0.5F, unused);
            for (int pass = 0; pass < 2; ++pass) {
                best.set = none;
                for (int set = 0; set < set_count; ++set) {
                    if (!sets[set].within(pass == 0 ? tight : near)) {
                        continue;
                    }
                    const Offer offer = offer_of(set);
                    if (offer.set != none &&
                        (best.set == none || whole_metres(offer.view.flight_m) < whole_metres(best.view.flight_m))) {
                        best = offer;
                        if (whole_metres(best.view.flight_m) <= bound) {
                            return best;
                        }
                    }
                }
            }
            return best;
        }

        SKYBID_HD bool try_to_keep(int set) {
            const Offer offer = offer_of(set);
            if (offer.set != none) {
                keep(offer);
            }
            return offer.set != none;
        }

        SKYBID_HD void keep(const Offer& offer) {
            int place = count++;
            for (; place > 0 && offers[place - 1].set > offer.set; --place) {
                offers[place] = offers[place - 1];
            }
            offers[place] = offer;
        }
    };
};

}  // namespace skybid::procurement
