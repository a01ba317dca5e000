#pragma once

#include <array>

#include "kernels/procurement/auctioneer.hpp"
#include "kernels/procurement/fleets.hpp"

namespace skybid::procurement {

/// Clears one slot, measures it, and flies the winners. An item is one fleet of one community, and takes one lane.
struct ClearSlot {
    static constexpr const char* name = "clear_slot";
    static constexpr int resident_blocks = 4;

    struct Entrant {
        Method method;
        int slot_in_row;
    };

    Fleets fleets;
    Rows rows;
    std::array<Entrant, static_cast<int>(Method::count)> entrants;  ///< For each fleet.
    int communities;
    int slot;

    struct Work {
        RoundMemory memory;
        Auctioneer auctioneer;
    };

    SKYBID_HD Work carve(Scratch& s) const { return {{s, fleets.round_sizes()}, {s, fleets.round_sizes()}}; }

    template <class Team>
    SKYBID_HD void operator()(Team& team, int item) const {
        const Work work = team.scratch_for(*this);
        const int fleet = item / communities;
        const int community = item % communities;
        const Entrant entrant = entrants[fleet];
        const Round round = fleets.round(community, fleet, slot, work.memory);
        const std::span<const Win> wins = work.auctioneer.clear(team, entrant.method, round);
        Account& account = fleets.account(community, fleet);
        account.add(round, wins);
        account.report_step(slot, rows[community], entrant.slot_in_row);
        if (slot + 1 == round.slots) {
            account.report_metrics(names_payments(entrant.method), rows[community], entrant.slot_in_row);
        }
        fleets.fly(community, fleet, round, wins);
    }
};

}  // namespace skybid::procurement
