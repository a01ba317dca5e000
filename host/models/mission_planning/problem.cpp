#include "host/models/mission_planning/problem.hpp"

namespace skybid::mission_planning {

void Problem::set(const Physics& physics, const Uav& uav, const Area& area, Variant variant) {
    groups = variant == Variant::fixed_time ? max(count_of(area), 1) : 1;
    slot_s = physics.slot_s;
    altitude_m = physics.altitude_m;
    bandwidth_mhz = physics.bandwidth_mhz;
    chip_w_per_ghz3 = physics.chip_w_per_ghz3;
    mbit_per_ghz = 1000 * slot_s / physics.cycles_per_bit;
    uav_mbit_per_slot = mbit_per_ghz * uav.cpu_ghz;
    stride_m = uav.speed_m_per_s * slot_s;
    energy_weight = physics.area_weight * (1 - physics.time_weight);
    profit_weight = (1 - physics.area_weight) * uav.price_coins_per_mbit;
    devices.clear();
    largest_task_mbit = 0;
    double all_mbit = 0;
    for (const Device& device : area) {
        devices.push_back({{double{device.x_m} - uav.base_x_m, double{device.y_m} - uav.base_y_m},
                           device.task_mbit,
                           variant == Variant::full_offload ? 0 : mbit_per_ghz * device.cpu_ghz,
                           from_decibels(device.power_dbm - 30.0),
                           from_decibels(device.power_dbm + physics.reference_gain_db - physics.noise_dbm),
                           device.battery_j});
        largest_task_mbit = max<double>(largest_task_mbit, device.task_mbit);
        all_mbit += device.task_mbit;
    }
    // The most that computing could take is set aside.
    const double computing_j = chip_w_per_ghz3 * square(double{uav.cpu_ghz}) * physics.cycles_per_bit * all_mbit / 1000;
    flight_budget_m2 = (1000.0 * uav.battery_kj - computing_j) * 2 * slot_s / physics.uav_mass_kg;
}

}  // namespace skybid::mission_planning
