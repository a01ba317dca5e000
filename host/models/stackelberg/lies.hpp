#pragma once

#include "host/models/stackelberg/repricer.hpp"
#include "host/models/stackelberg/settlement.hpp"

namespace skybid::stackelberg {

/// Tries lies one player at a time. `repricer` must be exact, so that a gain comes from the lie and not from the
/// search's luck.
void audit_lies(const Setup& setup, const Parameters& parameters, const Priced& priced, Clearing& clearing,
                Repricer& repricer, const std::vector<int>& slots, Findings& findings);

}  // namespace skybid::stackelberg
