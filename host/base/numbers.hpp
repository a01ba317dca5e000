#pragma once

#include <cmath>

#include "kernels/core/numbers.hpp"

namespace skybid {

/// libm's last bit differs between CPUs. Rounding it to float32 makes a constant the same everywhere.
inline float from_decibels(double decibels) { return static_cast<float>(std::pow(10.0, decibels / 10)); }

/// The same trades, added up in another order, can differ in their last digits.
inline bool are_level(double a, double b) {
    return std::isfinite(a - b) && std::abs(a - b) <= 1e-12 * max(std::abs(a), std::abs(b));
}

}  // namespace skybid
