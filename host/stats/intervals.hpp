#pragma once

#include "host/stats/moments.hpp"
#include "kernels/core/interval.hpp"

namespace skybid {

/// Of Student's interval for the mean. Undefined below two trials.
[[nodiscard]] double half_width(const Moments& moments, double level = 0.95);

/// Clopper and Pearson's interval for a share, which stays honest when nothing was seen.
[[nodiscard]] Interval<double> share_interval(u64 hits, u64 tries, double level = 0.95);

}  // namespace skybid
