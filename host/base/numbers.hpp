#pragma once

#include <cmath>
#include <iterator>
#include <limits>

#include "kernels/core/portable.hpp"

namespace skybid {

/// The value of a metric that a trial does not define. It is left out of statistics, and never printed.
inline constexpr double undefined = std::numeric_limits<double>::quiet_NaN();
inline constexpr double infinity = std::numeric_limits<double>::infinity();

inline bool is_defined(double value) { return !std::isnan(value); }

inline double ratio(double numerator, double denominator) {
    return denominator == 0 ? undefined : numerator / denominator;
}

/// Every container here is far below 2^31 entries, and indices are `int`.
template <class Container>
int count_of(const Container& container) {
    return static_cast<int>(std::size(container));
}

/// libm's last bit differs between CPUs. Rounding it to float32 makes a constant the same everywhere.
inline float from_decibels(double decibels) { return static_cast<float>(std::pow(10.0, decibels / 10)); }

}  // namespace skybid
