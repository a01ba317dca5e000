#pragma once

#include "kernels/mission_planning/problem.hpp"

namespace skybid::mission_planning {
namespace detail {

/// Grants the UAV the best link that any path could have in each slot. Whatever it has not received by some slot, its
/// CPU must do in the slots after.
SKYBID_HD inline bool is_possible(const Problem& problem, int group, int slots) {
    const int size = problem.group_size();
    const Source* sources = row(problem.sources, group, size);
    const double needed_mbit = sum_of(size, [&](int i) {
        return max(0.0, sources[i].task_mbit - shortfall_tolerance * problem.largest_task_mbit -
                            slots * sources[i].local_mbit_per_slot);
    });
    double most_mbit = problem.uav_mbit_per_slot * (slots - 1);
    double uploaded_mbit = 0;
    for (int t = 0; t + 1 < slots && needed_mbit <= most_mbit / problem.groups; ++t) {
        if (needed_mbit <= uploaded_mbit / problem.groups) {
            return true;
        }
        double best_snr = 0;
        for (int i = 0; i < size; ++i) {
            const double ground_m = max(0.0, length(sources[i].position) - problem.stride_m * min(t, slots - 1 - t));
            best_snr = max(best_snr, sources[i].snr_at_1m / (square(ground_m) + square(problem.altitude_m)));
        }
        uploaded_mbit += problem.mbit_per_slot(best_snr);
        most_mbit = min(most_mbit, uploaded_mbit + problem.uav_mbit_per_slot * (slots - 2 - t));
    }
    return needed_mbit <= most_mbit / problem.groups;
}

}  // namespace detail

/// No mission has fewer slots. It is `none` if the pair can have no plan within `max_slots`.
SKYBID_HD inline int least_slots(const Problem& problem, int max_slots) {
    if (problem.devices == 0 || problem.flight_budget_m2 <= 0) {
        return none;
    }
    // A test costs time in proportion to its slots, so each group's search doubles up from the bound so far.
    int high = 2;
    for (int group = 0; group < problem.groups; ++group) {
        int low = high - 1;
        while (!detail::is_possible(problem, group, high)) {
            if (high == max_slots) {
                return none;
            }
            low = exchange(high, min(2 * high, max_slots));
        }
        while (high - low > 1) {
            const int middle = (low + high) / 2;
            if (detail::is_possible(problem, group, middle)) {
                high = middle;
            } else {
                low = middle;
            }
        }
    }
    return high;
}

}  // namespace skybid::mission_planning
