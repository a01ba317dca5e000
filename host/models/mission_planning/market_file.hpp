#pragma once

#include "host/models/mission_planning/schemes.hpp"

namespace skybid::mission_planning {

[[nodiscard]] Community read_market(const Field& market);
[[nodiscard]] Node market_node(const Community& community);

/// The matched pairs' plans in full, and what every pair with a plan is worth. Each mission must hold its plan.
[[nodiscard]] Node outcome_node(const Decision& decision, double slot_s);

}  // namespace skybid::mission_planning
