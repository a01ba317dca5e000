#pragma once

#include "kernels/core/stop_flag.hpp"
#include "kernels/mission_planning/problem.hpp"

namespace skybid::mission_planning {

/// P5.1: gives a plan the best upload and compute shares for its path and clocks. They stay as they are if the solver
/// fails.
void choose_shares(const Problem& problem, Plan& plan, const StopFlag* stop);

}  // namespace skybid::mission_planning
