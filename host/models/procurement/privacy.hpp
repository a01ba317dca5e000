#pragma once

#include "host/models/procurement/simulation.hpp"

namespace skybid::procurement {

/// What each UAV is shown in the first slot.
using Views = std::vector<std::vector<View>>;

[[nodiscard]] Views first_views(const Context& context, Community community);

/// With x and y swapped, and moved: the same market to anyone who is shown no position.
[[nodiscard]] Views mirrored_views(const Context& context, Community community);

void audit_views(const Views& original, const Views& moved, Finding& finding);

/// Three UAVs that are offered one task alone can match its load, and intersect their circles.
void audit_locating(const Round& round, Finding& finding);

}  // namespace skybid::procurement
