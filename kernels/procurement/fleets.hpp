#pragma once

#include "kernels/procurement/account.hpp"
#include "kernels/procurement/offers.hpp"

namespace skybid::procurement {

/// Room for one round.
struct RoundMemory {
    Bidder* uavs;
    int* first_lot;
    Lot* lots;

    SKYBID_HD RoundMemory(Scratch& s, RoundSizes sizes)
        : uavs(s.take<Bidder>(sizes.uavs)), first_lot(s.take<int>(sizes.uavs + 1)), lots(s.take<Lot>(sizes.lots())) {}
};

/// A view of a batch's copies of the UAVs, of which every scheme moves its own.
struct Fleets {
    Community markets;
    Rules rules;
    OfferLists lists;
    double* left_j;  ///< For each UAV of each fleet of each community, as in `lists`.
    double* markups;
    Account* accounts;
    const double* job_values;  ///< Of having k jobs' energy with n slots to come, at [n * (slots + 1) + k].

    [[nodiscard]] SKYBID_HD RoundSizes round_sizes() const { return {markets.uavs, lists.capacity, lists.words}; }
    [[nodiscard]] SKYBID_HD i64 first_uav(int community, int fleet) const {
        return (i64{community} * lists.fleets + fleet) * markets.uavs;
    }
    [[nodiscard]] SKYBID_HD Account& account(int community, int fleet) const {
        return row(accounts, community, lists.fleets)[fleet];
    }
    [[nodiscard]] SKYBID_HD double budget_j(int community, int uav) const {
        return rules.budget_j(row(markets.battery_wh, community, markets.uavs)[uav], markets.slots);
    }

    /// From the offers that were last made.
    [[nodiscard]] SKYBID_HD Round round(int community, int fleet, int slot, RoundMemory memory) const {
        const i64 first = first_uav(community, fleet);
        const float* prices = markets.reported_prices(community, slot);
        const auto words = static_cast<std::size_t>(lists.words);
        int lots = memory.first_lot[0] = 0;
        for (int uav = 0; uav < markets.uavs; ++uav) {
            memory.uavs[uav] = {prices[uav], budget_j(community, uav), left_j[first + uav]};
            const OfferLists::Place place = lists.places[first + uav];
            const i64 list = first_uav(community, place.fleet) + uav;
            for (i64 i = list * lists.capacity, end = i + lists.places[list].count; i < end; ++i) {
                memory.lots[lots++] = {uav,
                                       lists.offers[i],
                                       {row(lists.members, i, lists.words), words},
                                       rules.energy_j(lists.offers[i].view)};
            }
            memory.first_lot[uav + 1] = lots;
        }
        return {&rules,
                slot,
                markets.slots,
                lists.words,
                markets.tasks(community, slot),
                markets.costs(community, slot),
                {memory.uavs, memory.uavs + markets.uavs},
                markups + first,
                job_values == nullptr ? nullptr : row(job_values, markets.slots - 1 - slot, markets.slots + 1),
                {memory.lots, memory.lots + lots},
                memory.first_lot};
    }

    SKYBID_HD void fly(int community, int fleet, const Round& round, std::span<const Win> wins) const {
        for (const Win& win : wins) {
            const Lot& lot = round.lots[win.lot];
            const i64 index = first_uav(community, fleet) + lot.uav;
            const double budget = round.uavs[lot.uav].budget_j;
            const double spent = lot.energy_j / (rules.alpha * budget);
            markups[index] = markups[index] * (1 + spent) + round.claim(lot) * spent / budget;
            left_j[index] -= lot.energy_j;
            lists.positions[index] = lot.offer.service_point;
        }
    }
};

/// Puts a community's fleets at their starts.
struct StartFleets {
    static constexpr const char* name = "start_fleets";

    Fleets fleets;

    template <class Team>
    SKYBID_HD void operator()(Team& team, int community) const {
        const int uavs = fleets.markets.uavs;
        team.spread(fleets.lists.fleets, [&](int fleet) { fleets.account(community, fleet) = {}; });
        team.spread(fleets.lists.fleets * uavs, [&](int i) {
            const i64 index = fleets.first_uav(community, 0) + i;
            fleets.lists.positions[index] = row(fleets.markets.uav_starts, community, uavs)[i % uavs];
            fleets.left_j[index] = fleets.budget_j(community, i % uavs);
            fleets.markups[index] = 0;
        });
    }
};

}  // namespace skybid::procurement
