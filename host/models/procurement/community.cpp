#include "host/models/procurement/community.hpp"

namespace skybid::procurement {

Sizes drawn_sizes(const Context& context) {
    const Parameters& parameters = context.parameters;
    return {parameters.uavs, parameters.slots, parameters.users, parameters.laws.battery_wh.high};
}

Sizes given_sizes(const Context& /*context*/, const Node& market) {
    Sizes sizes{0, 0, 0, 0, true};
    for (const Node& uav : items_in(market, "uavs", max_uavs)) {
        ++sizes.uavs;
        sizes.largest_battery_wh = max(sizes.largest_battery_wh, number_in(uav, "battery_wh", battery_bounds));
    }
    for (const Node& slot : items_in(market, "slots", max_slots)) {
        ++sizes.slots;
        sizes.task_capacity = max(sizes.task_capacity, count_of(items_in(slot, "tasks", max_users)));
    }
    return sizes;
}

void declare_fields(Fields& fields, Community community) {
    constexpr Interval<double> price_bounds{1e-7, 1e9};
    fields.records("uavs", community.uavs, {0, max_uavs}, [&](Fields& uav, int j) {
        uav.position(community.uav_starts[j].x, community.uav_starts[j].y);
        uav.real("battery_wh", community.battery_wh[j], battery_bounds);
    });
    fields.records("slots", community.slots, {1, max_slots}, [&](Fields& slot, int t) {
        const Tasks tasks = community.tasks(0, t);
        slot.reals("unit_costs", community.costs(0, t), community.uavs, price_bounds);
        if (community.has_bids) {
            slot.optional_reals("unit_bids", row(community.unit_bids, t, community.uavs), community.uavs, price_bounds,
                                community.has_bids_in(t));
        }
        slot.records("tasks", community.task_counts[t], {0, max_users}, [&](Fields& task, int i) {
            if (!task.whole("user", tasks.user[i], {0, std::numeric_limits<int>::max()}, Fields::optional)) {
                tasks.user[i] = i;
            }
            task.position(tasks.x_m[i], tasks.y_m[i]);
            task.real("size_mbit", tasks.size_mbit[i], size_bounds);
        });
    });
}

}  // namespace skybid::procurement
