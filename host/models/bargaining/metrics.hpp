#pragma once

#include "host/models/bargaining/runner.hpp"

namespace skybid::bargaining {

[[nodiscard]] std::vector<Quantity> declared_metrics();
[[nodiscard]] std::vector<Quantity> declared_series();

void score(const Outcome& outcome, Rule rule, int tasks, double slot_s, Row& row, int slot);

}  // namespace skybid::bargaining
