#pragma once

#include "host/engine/parameters.hpp"
#include "host/engine/requirement.hpp"
#include "host/radio/radio.hpp"
#include "kernels/bargaining/draw.hpp"

namespace skybid::bargaining {

inline constexpr int max_users = 4096;
inline constexpr int max_uavs = 255;
inline constexpr int max_slots = 100'000;

// Shared by the parameters and the market file.
inline constexpr Interval<double> cpu_bounds{1e-2, 1e4};
inline constexpr Interval<double> core_bounds{1, 1024};
inline constexpr Interval<double> power_bounds{-30, 70};
inline constexpr Interval<double> size_bounds{1e-4, 1e4};
inline constexpr Interval<double> cycles_bounds{1e-2, 1e6};
inline constexpr Interval<double> deadline_bounds{1e-4, 1e5};

struct Parameters {
    int users;
    int uavs;
    int slots;
    Laws laws;
    Rules rules;
    Radio radio;

    [[nodiscard]] LinkLaws link_laws() const;
};

[[nodiscard]] Parameters read_parameters(ParameterReader& read);
[[nodiscard]] Requirements declared_requirements();

}  // namespace skybid::bargaining
