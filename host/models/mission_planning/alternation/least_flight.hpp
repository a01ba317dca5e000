#pragma once

#include "kernels/core/stop_flag.hpp"
#include "kernels/mission_planning/problem.hpp"

namespace skybid::mission_planning {

/// Lowers a feasible plan's flight energy as far as it can at the same horizon, at the cost of longer uploads.
void minimise_flight(const Problem& problem, Plan& plan, const StopFlag* stop);

}  // namespace skybid::mission_planning
