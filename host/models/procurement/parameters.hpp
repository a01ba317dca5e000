#pragma once

#include "host/engine/parameters.hpp"
#include "host/engine/requirement.hpp"
#include "kernels/procurement/draw.hpp"
#include "kernels/procurement/task_set.hpp"

namespace skybid::procurement {

inline constexpr int max_uavs = 512;
inline constexpr int max_users = max_tasks;
inline constexpr int max_slots = 1000;
inline constexpr Interval<double> size_bounds{1e-6, 1e6};
inline constexpr Interval<double> battery_bounds{0, 1e6};

struct Parameters {
    int uavs;
    int users;
    int slots;
    float slot_s;
    Laws laws;
    Rules rules;
    bool duals;
};

[[nodiscard]] Parameters read_parameters(ParameterReader& read);
[[nodiscard]] Requirements declared_requirements();

}  // namespace skybid::procurement
