#pragma once

#include "host/engine/parameters.hpp"
#include "skybid/mission_planning.hpp"

namespace skybid::mission_planning {

inline constexpr int max_side = 256;
inline constexpr int max_devices = 128;

// Shared by the parameters and the market file.
inline constexpr Interval<double> speed_bounds{0.1, 200};
inline constexpr Interval<double> uav_cpu_bounds{0.01, 100};
inline constexpr Interval<double> uav_battery_bounds{0.001, 1e5};
inline constexpr Interval<double> price_bounds{0, 1000};
inline constexpr Interval<double> task_bounds{0.01, 1e4};
inline constexpr Interval<double> device_cpu_bounds{0, 10};
inline constexpr Interval<double> power_bounds{-10, 50};
inline constexpr Interval<double> device_battery_bounds{0.01, 1e6};

struct Parameters {
    int uavs;
    int areas;
    Interval<int> devices;
    float region_m;
    Interval<float> base_x_m;
    Interval<float> base_y_m;
    Interval<float> speed_m_per_s;
    Interval<float> uav_cpu_ghz;
    Interval<float> uav_battery_kj;
    Interval<float> price_coins_per_mbit;
    Interval<float> task_mbit;
    Interval<float> device_cpu_ghz;
    Interval<float> device_power_dbm;
    Interval<float> device_battery_j;
    Physics physics;
    int rounds;
};

[[nodiscard]] Parameters read_parameters(ParameterReader& read);

}  // namespace skybid::mission_planning
