#pragma once

#include "kernels/mission_planning/chain.hpp"
#include "kernels/mission_planning/schedule.hpp"

/// The two costly steps of a search, as pack kernels. An item is a place in a list of searches.
namespace skybid::mission_planning {

template <class Team>
SKYBID_HD std::array<Search*, Team::width> searches_of(const Team& team, Search* searches) {
    std::array<Search*, Team::width> own{};
    for (int lane = 0; lane < Team::width; ++lane) {
        own[lane] = searches + team.items[lane];
    }
    return own;
}

struct SolveSchedules {
    static constexpr const char* name = "solve_schedules";
    static constexpr int resident_blocks = 3;

    Search* searches;

    /// A family is a number of devices, which are in one group or each in its own.
    SKYBID_HD static PackKind kind_of(int devices, int groups, int slots) {
        return {2 * devices + (groups > 1 ? 1 : 0), slots - 1};
    }

    template <class Cell>
    SKYBID_HD static Scheduler<Cell> carve(Scratch& s, PackKind kind) {
        const int devices = kind.family() / 2;
        const int groups = kind.family() % 2 == 1 ? devices : 1;
        return {s, groups, devices / groups, kind.length()};
    }

    template <class Team>
    SKYBID_HD void operator()(const Team& team) const {
        team.scratch_for(*this).solve(searches_of(team, searches));
    }
};

struct ProposePaths {
    static constexpr const char* name = "propose_paths";
    static constexpr int family = 2 * max_devices + 2;  ///< After those of all schedules.

    Search* searches;

    template <class Cell>
    SKYBID_HD static Chain<Cell> carve(Scratch& s, PackKind kind) {
        return {s, kind.length()};
    }

    template <class Team>
    SKYBID_HD void operator()(const Team& team) const {
        team.scratch_for(*this).propose(searches_of(team, searches));
    }
};

/// Sorts searches by what they need: schedules, then proposals, then nothing.
SKYBID_HD inline PackKind kind_of(const Search& search) {
    if (search.need() == Need::schedule) {
        return SolveSchedules::kind_of(search.problem().devices, search.problem().groups, search.tried().slots);
    }
    if (search.need() == Need::proposal) {
        return {ProposePaths::family, search.current().slots - 1};
    }
    return {ProposePaths::family + 1, 0};
}

}  // namespace skybid::mission_planning
