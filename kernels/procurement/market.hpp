#pragma once

#include "kernels/physics/geometry.hpp"

namespace skybid::procurement {

/// The tasks of one slot.
struct Tasks {
    int count;
    float* x_m;
    float* y_m;
    float* size_mbit;
    int* user;

    [[nodiscard]] SKYBID_HD Vec2 position(int task) const { return {x_m[task], y_m[task]}; }
};

/// A batch of communities, with all their slots.
struct Markets {
    int uavs;
    int slots;
    int task_capacity;
    Vec2* uav_starts;
    float* battery_wh;
    float* unit_costs;  ///< For each slot and UAV.
    int* task_counts;   ///< For each slot.
    Tasks all_tasks;

    [[nodiscard]] SKYBID_HD i64 slot_index(int community, int slot) const { return i64{community} * slots + slot; }
    [[nodiscard]] SKYBID_HD float* costs(int community, int slot) const {
        return row(unit_costs, slot_index(community, slot), uavs);
    }

    [[nodiscard]] SKYBID_HD Tasks tasks(int community, int slot) const {
        const i64 first = slot_index(community, slot) * task_capacity;
        return {task_counts[slot_index(community, slot)], all_tasks.x_m + first, all_tasks.y_m + first,
                all_tasks.size_mbit + first, all_tasks.user + first};
    }
};

/// All that a UAV is shown of an offer. It holds no position and no user, which is the paper's promise of privacy.
struct View {
    float load_mbit;
    float flight_m;
};

/// A UAV learns the service point only once it has won.
struct Offer {
    View view;
    Vec2 service_point;
    int set;  ///< Its place in the catalogue.
};

/// Flights are ranked to the nearest metre, since a UAV that has flown sits exactly on a user's circle.
SKYBID_HD inline int whole_metres(float flight_m) {
    return static_cast<int>(flight_m + 0.5F);  // NOLINT(*-incorrect-roundings): never negative
}

}  // namespace skybid::procurement
