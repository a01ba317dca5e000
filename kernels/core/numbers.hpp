#pragma once

#include <iterator>
#include <limits>

#include "kernels/core/portable.hpp"

namespace skybid {

/// The value of a metric that a trial does not define. It is left out of statistics, and never printed.
inline constexpr double undefined = std::numeric_limits<double>::quiet_NaN();
inline constexpr double infinity = std::numeric_limits<double>::infinity();

SKYBID_HD inline bool is_defined(double value) { return value <= infinity; }

SKYBID_HD inline double ratio(double numerator, double denominator) {
    return denominator == 0 ? undefined : numerator / denominator;
}

/// Every container here is far below 2^31 entries, and indices are `int`.
template <class Container>
constexpr int count_of(const Container& container) {
    return static_cast<int>(std::size(container));
}

}  // namespace skybid
