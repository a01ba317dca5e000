#pragma once

#include <optional>

#include "host/models/mission_planning/parameters.hpp"
#include "kernels/core/stop_flag.hpp"

namespace skybid::mission_planning {

/// The paper's Algorithms 3 and 4. Empty if they find no plan.
[[nodiscard]] std::optional<Plan> plan_by_alternation(const Parameters& parameters, const Uav& uav, const Area& area,
                                                      const StopFlag* stop);

}  // namespace skybid::mission_planning
