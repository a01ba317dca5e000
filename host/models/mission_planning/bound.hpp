#pragma once

#include <optional>

#include "host/models/mission_planning/problem.hpp"

namespace skybid::mission_planning {

/// No plan has fewer slots than this; empty if none fits in `max_slots`.
[[nodiscard]] std::optional<int> least_slots(const Problem& problem, int max_slots);

}  // namespace skybid::mission_planning
