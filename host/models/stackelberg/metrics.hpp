#pragma once

#include "host/models/stackelberg/settlement.hpp"

namespace skybid::stackelberg {

[[nodiscard]] std::vector<Quantity> declared_metrics();
[[nodiscard]] std::vector<Quantity> declared_series();

void score(const Parameters& parameters, Clearing& clearing, int scheme, const Settlement& settlement, Row& row,
           int slot);

/// The final matching, settled at each generation's champions.
void score_generations(const Parameters& parameters, const Priced& priced, const Market& market,
                       const Matching& matching, InstructionSet instructions, Row& row, int slot);

}  // namespace skybid::stackelberg
