#include "host/models/mission_planning/bound.hpp"

#include <span>
#include <utility>

namespace skybid::mission_planning {
namespace {

/// Grants the UAV the best link that any path could have in each slot. Whatever it has not received by some slot, its
/// CPU must do in the slots after.
bool is_possible(const Problem& problem, std::span<const Problem::Source> group, int slots) {
    double needed_mbit = 0;
    for (const Problem::Source& device : group) {
        needed_mbit += max(0.0, device.task_mbit - shortfall_tolerance * problem.largest_task_mbit -
                                    slots * device.local_mbit_per_slot);
    }
    double most_mbit = problem.uav_mbit_per_slot * (slots - 1);
    double uploaded_mbit = 0;
    for (int t = 0; t + 1 < slots && needed_mbit <= most_mbit / problem.groups; ++t) {
        double best_snr = 0;
        for (const Problem::Source& device : group) {
            const double ground_m = max(0.0, length(device.position) - problem.stride_m * min(t, slots - 1 - t));
            best_snr = max(best_snr, device.snr_at_1m / (square(ground_m) + square(problem.altitude_m)));
        }
        uploaded_mbit += problem.mbit_per_slot(best_snr);
        most_mbit = min(most_mbit, uploaded_mbit + problem.uav_mbit_per_slot * (slots - 2 - t));
    }
    return needed_mbit <= most_mbit / problem.groups;
}

bool is_possible(const Problem& problem, int slots) {
    for (int first = 0; first < problem.device_count(); first += problem.group_size()) {
        if (!is_possible(problem, std::span(problem.devices).subspan(first, problem.group_size()), slots)) {
            return false;
        }
    }
    return true;
}

}  // namespace

std::optional<int> least_slots(const Problem& problem, int max_slots) {
    // A test costs time in proportion to its slots, so the search doubles up from below before it bisects.
    int low = 1;
    int high = 2;
    while (!is_possible(problem, high)) {
        if (high == max_slots) {
            return std::nullopt;
        }
        low = std::exchange(high, min(2 * high, max_slots));
    }
    while (high - low > 1) {
        const int middle = (low + high) / 2;
        (is_possible(problem, middle) ? high : low) = middle;
    }
    return high;
}

}  // namespace skybid::mission_planning
