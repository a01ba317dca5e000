#pragma once

#include "host/engine/model.hpp"

namespace skybid {

/// An audit takes any change of outcome for the work of its lie, so it would accuse a scheme that has chance of its
/// own. The first markets of each point are therefore audited with `audit_repeatably`, and so is each counterexample.
inline constexpr u64 repeated_trials = 16;

/// As `Batch::audit`, but refuses a user's scheme that decides the honest market in two ways, or whose violations do
/// not come again.
void audit_repeatably(Batch& batch, int index, const ModelInfo& info, const std::vector<int>& schemes,
                      Findings& findings);

[[noreturn]] void refuse_own_chance(const SchemeInfo& scheme);

}  // namespace skybid
