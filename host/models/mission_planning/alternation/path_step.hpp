#pragma once

#include "kernels/core/stop_flag.hpp"
#include "kernels/mission_planning/problem.hpp"

namespace skybid::mission_planning {

/// P5.5, by the paper's Algorithm 2: moves a plan's path to the least flight energy at which every bit still arrives
/// before it is computed. Shares and clocks stay as they are. Returns the share of that energy that it saves.
double step_path(const Problem& problem, Plan& plan, const StopFlag* stop);

}  // namespace skybid::mission_planning
