#pragma once

#include "host/engine/fields.hpp"
#include "host/models/procurement/model.hpp"

namespace skybid::procurement {

struct Sizes {
    int uavs;
    int slots;
    int task_capacity;
    double largest_battery_wh = 0;
    bool has_bids = false;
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

    [[nodiscard]] bool has_bids_in(int slot) const { return has_bids && uavs > 0 && *row(unit_bids, slot, uavs) > 0; }
    [[nodiscard]] const float* reported_prices(int community, int slot) const {
        return has_bids_in(slot) ? row(unit_bids, slot, uavs) : costs(community, slot);
    }
};

[[nodiscard]] Sizes drawn_sizes(const Context& context);
[[nodiscard]] Sizes given_sizes(const Context& context, const Node& market);
void declare_fields(Fields& fields, Community community);

}  // namespace skybid::procurement
