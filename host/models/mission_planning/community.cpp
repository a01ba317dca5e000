#include "host/models/mission_planning/community.hpp"

namespace skybid::mission_planning {

Sizes drawn_sizes(const Context& context) {
    return {context.parameters.uavs, context.parameters.areas, context.parameters.laws.devices.high};
}

Sizes given_sizes(const Context& /*context*/, const Node& market) {
    Sizes sizes{count_of(items_in(market, "uavs", max_side)), 0, 0};
    for (const Node& area : items_in(market, "areas", max_side)) {
        ++sizes.areas;
        sizes.most_devices = max(sizes.most_devices, count_of(items_in(area, "devices", max_devices)));
    }
    return sizes;
}

void declare_fields(Fields& fields, Community community) {
    fields.records("uavs", community.sizes.uavs, {0, max_side}, [&](Fields& record, int j) {
        Uav& uav = community.uavs[j];
        record.real("base_x_m", uav.base_x_m, coordinate_bounds);
        record.real("base_y_m", uav.base_y_m, coordinate_bounds);
        record.real("speed_m_per_s", uav.speed_m_per_s, speed_bounds);
        record.real("cpu_ghz", uav.cpu_ghz, uav_cpu_bounds);
        record.real("battery_kj", uav.battery_kj, uav_battery_bounds);
        record.real("price_coins_per_mbit", uav.price_coins_per_mbit, price_bounds);
    });
    fields.records("areas", community.sizes.areas, {0, max_side}, [&](Fields& area, int m) {
        area.records("devices", community.device_counts[m], {0, max_devices}, [&](Fields& record, int k) {
            Device& device = row(community.devices, m, community.sizes.most_devices)[k];
            record.position(device.x_m, device.y_m);
            record.real("task_mbit", device.task_mbit, task_bounds);
            record.real("cpu_ghz", device.cpu_ghz, device_cpu_bounds);
            record.real("power_dbm", device.power_dbm, power_bounds);
            record.real("battery_j", device.battery_j, device_battery_bounds);
        });
    });
}

}  // namespace skybid::mission_planning
