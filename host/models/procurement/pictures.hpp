#pragma once

#include "host/models/procurement/simulation.hpp"
#include "host/report/plot.hpp"

namespace skybid::procurement {

/// Everyone's tracks, and the first slot's offers to the UAV that has most.
[[nodiscard]] std::vector<Plot> draw_pictures(const Replayer& replay, const Community& community, int scheme);

}  // namespace skybid::procurement
