#pragma once

#include "host/models/stackelberg/properties.hpp"
#include "host/models/stackelberg/settlement.hpp"

namespace skybid::stackelberg {

[[nodiscard]] std::vector<PropertyInfo> declared_properties();

/// Whether a settlement keeps within capacities and needs, and its money adds up.
void audit_books(const Priced& priced, const Market& market, const Settlement& settlement, Findings& findings,
                 int slot);

void audit_market(const Setup& setup, const Parameters& parameters, const Priced& priced, Clearing& clearing,
                  InstructionSet instructions, Findings& findings);

}  // namespace skybid::stackelberg
