#pragma once

#include <cmath>

#include "kernels/core/numbers.hpp"

namespace skybid {

/// libm's last bit differs between CPUs. Rounding it to float32 makes a constant the same everywhere.
inline float from_decibels(double decibels) { return static_cast<float>(std::pow(10.0, decibels / 10)); }

}  // namespace skybid
