#pragma once

#include "host/engine/scenario.hpp"

namespace skybid::report {

/// Where a swept key's values stand on an axis.
struct Spacing {
    std::vector<double> places;  ///< For each value.
    Names categories;            ///< Their names by place, if they stand at 0, 1, ...
    bool is_ordered = true;      ///< So that a line may join them.
    bool is_logarithmic = false;
};

/// One step apart, and numbers in rising order.
[[nodiscard]] Spacing even_spacing(const SweptKey& key);

/// Numbers stand at their value and ranges at their midpoint. Unless a scale or limits are asked for, values that would
/// pile up go on a logarithmic scale, or failing that one step apart.
[[nodiscard]] Spacing choose_spacing(const SweptKey& key, const AxisRequest& request);

}  // namespace skybid::report
