#pragma once

#include "host/engine/parameters.hpp"
#include "host/engine/requirement.hpp"
#include "kernels/mission_planning/draw.hpp"
#include "kernels/mission_planning/search.hpp"

namespace skybid::mission_planning {

inline constexpr int max_side = 256;

// Shared by the parameters and the market file.
inline constexpr Interval<double> speed_bounds{0.1, 200};
inline constexpr Interval<double> uav_cpu_bounds{0.01, 100};
inline constexpr Interval<double> uav_battery_bounds{0.001, 1e5};
inline constexpr Interval<double> price_bounds{0, 1000};
inline constexpr Interval<double> task_bounds{0.01, 1e4};
inline constexpr Interval<double> device_cpu_bounds{0, 10};
inline constexpr Interval<double> power_bounds{-10, 50};
inline constexpr Interval<double> device_battery_bounds{0.01, 1e6};

enum class StartPath { tour, base };

struct Parameters {
    int uavs;
    int areas;
    Laws laws;
    SearchRules search;
    bool least_flight;
    StartPath start_path;

    [[nodiscard]] bool ends_with_least_flight(Variant variant) const {
        return least_flight && variant == Variant::joint;
    }
};

[[nodiscard]] Parameters read_parameters(ParameterReader& read);
[[nodiscard]] Requirements declared_requirements();

}  // namespace skybid::mission_planning
