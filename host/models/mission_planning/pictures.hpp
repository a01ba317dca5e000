#pragma once

#include "host/models/mission_planning/schemes.hpp"
#include "host/report/plot.hpp"

namespace skybid::mission_planning {

/// The map, and bars of every pair's cost and profit. Each mission must hold its plan.
[[nodiscard]] std::vector<Plot> draw_pictures(const Community& community, const Decision& decision);

}  // namespace skybid::mission_planning
