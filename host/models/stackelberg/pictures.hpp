#pragma once

#include "host/models/stackelberg/settlement.hpp"
#include "host/report/plot.hpp"

namespace skybid::stackelberg {

/// The map, and for the first matched pair the leader's value over both price codes.
[[nodiscard]] std::vector<Plot> draw_pictures(const Parameters& parameters, const Priced& priced,
                                              const Settlement& settlement, InstructionSet instructions);

}  // namespace skybid::stackelberg
