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

/// A view of one market and those that follow it.
struct Community : Markets {
    bool has_bids = false;       ///< Only a market file can report prices other than the costs.
    float* unit_bids = nullptr;  ///< For each slot and UAV; zeros in a slot in which all tell the truth.

    template <class Visit>
    void arrays(Visit visit) {
        const i64 all_slots_tasks = i64{slots} * task_capacity;
        visit(uav_starts, uavs);
        visit(battery_wh, uavs);
        visit(unit_costs, i64{slots} * uavs);
        visit(unit_bids, has_bids ? i64{slots} * uavs : 0);
        visit(task_counts, slots);
        visit(all_tasks.x_m, all_slots_tasks);
        visit(all_tasks.y_m, all_slots_tasks);
        visit(all_tasks.size_mbit, all_slots_tasks);
        visit(all_tasks.user, all_slots_tasks);
    }

    [[nodiscard]] SKYBID_HD bool has_bids_in(int slot) const {
        return has_bids && uavs > 0 && *row(unit_bids, slot, uavs) > 0;
    }
    [[nodiscard]] SKYBID_HD const float* reported_prices(int community, int slot) const {
        return has_bids_in(slot) ? row(unit_bids, slot, uavs) : costs(community, slot);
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

/// The parameters that offers and clearing need.
struct Rules {
    float coverage_radius_m;
    float max_flight_m;
    float capacity_mbit;
    int max_bids;
    double hover_j_per_slot;
    double flight_j_per_m;
    double compute_j_per_mbit;
    double flight_coins_per_m;
    double cloud_coins_per_mbit;
    double alpha;

    /// What is left for flight and computing once hovering is paid for.
    [[nodiscard]] SKYBID_HD double budget_j(double battery_wh, int horizon) const {
        return 3600 * battery_wh - horizon * hover_j_per_slot;
    }
    [[nodiscard]] SKYBID_HD double energy_j(View view) const {
        return compute_j_per_mbit * view.load_mbit + flight_j_per_m * view.flight_m;
    }
    [[nodiscard]] SKYBID_HD double full_job_j() const { return energy_j({capacity_mbit, max_flight_m}); }

    /// A UAV's claim, or its true cost: it needs nothing but the view.
    [[nodiscard]] SKYBID_HD double price(View view, double coins_per_mbit) const {
        return coins_per_mbit * view.load_mbit + flight_coins_per_m * view.flight_m;
    }
};

/// Flights are ranked to the nearest metre, since a UAV that has flown sits exactly on a user's circle.
SKYBID_HD inline int whole_metres(float flight_m) {
    return static_cast<int>(flight_m + 0.5F);  // NOLINT(*-incorrect-roundings): never negative
}

}  // namespace skybid::procurement
