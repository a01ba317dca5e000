#pragma once

#include "kernels/procurement/catalogue.hpp"
#include "kernels/procurement/chooser.hpp"

namespace skybid::procurement {

/// Each UAV's offers in one slot, in catalogue order. Every scheme moves its own copy of the UAVs, so the arrays go by
/// community, fleet and UAV.
struct OfferLists {
    /// Copies of a UAV that are at one point share the list of the first.
    struct Place {
        int fleet;
        int count;  ///< Of its own list.
    };

    int fleets;
    int capacity;  ///< For each UAV.
    int words;     ///< Of a set.
    Vec2* positions;
    Place* places;
    Offer* offers;
    u64* members;
};

/// An item is one UAV of one fleet of one community, and takes one lane.
template <int Words>
struct MakeOffers {
    static constexpr const char* name = "make_offers";
    static constexpr int resident_blocks = Words > 1 ? 1 : 8;

    Markets markets;
    Rules rules;
    int slot;
    Catalogues catalogues;
    OfferLists lists;

    SKYBID_HD ChooserMemory carve(Scratch& s) const { return {s, markets.task_capacity, catalogues.capacity}; }

    [[nodiscard]] SKYBID_HD bool has_work(int item) const { return first_at_same_point(item) == fleet_of(item); }

    template <class Team>
    SKYBID_HD void operator()(Team& team, int item) const {
        const int first = first_at_same_point(item);
        int count = 0;
        if (first == fleet_of(item)) {
            const int community = item / markets.uavs / lists.fleets;
            const TaskSet<Words>* sets = catalogues.sets<Words>(community);
            Offer* offers = row(lists.offers, item, lists.capacity);
            count = Chooser<Words, Team>(
                        rules, markets.tasks(community, slot),
                        {sets, row(catalogues.load_mbit, community, catalogues.capacity), catalogues.counts[community]},
                        lists.positions[item], {offers, offers + lists.capacity}, team.scratch_for(*this))
                        .choose();
            TaskSet<Words>* members = row(reinterpret_cast<TaskSet<Words>*>(lists.members), item, lists.capacity);
            for (int i = 0; i < count; ++i) {
                members[i] = sets[offers[i].set];
            }
        }
        lists.places[item] = {first, count};
    }

  private:
    [[nodiscard]] SKYBID_HD int fleet_of(int item) const { return item / markets.uavs % lists.fleets; }

    /// Among the fleets' copies of this UAV.
    [[nodiscard]] SKYBID_HD int first_at_same_point(int item) const {
        const Vec2 own = lists.positions[item];
        const Vec2* copy = lists.positions + item - fleet_of(item) * markets.uavs;
        int fleet = 0;
        for (; math::bits_of(copy->x) != math::bits_of(own.x) || math::bits_of(copy->y) != math::bits_of(own.y);
             ++fleet) {
            copy += markets.uavs;
        }
        return fleet;
    }
};

}  // namespace skybid::procurement
