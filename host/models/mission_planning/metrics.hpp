#pragma once

#include "host/models/mission_planning/schemes.hpp"

namespace skybid::mission_planning {

[[nodiscard]] std::vector<Quantity> declared_metrics();

void score(const Decision& decision, Row& row, int slot);

}  // namespace skybid::mission_planning
