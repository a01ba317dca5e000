#pragma once

#include "host/models/bargaining/model.hpp"
#include "kernels/bargaining/run.hpp"

namespace skybid::bargaining {

/// Checks a user's decision for the slot at which `run` stands, and enters its grants in the trial's auction. Those
/// that take no part in the matching start at once. An infeasible decision throws.
void enter_decision(const SchemeInfo& scheme, const full::Decision& decision, const RunTrials& run, Trial& trial);

}  // namespace skybid::bargaining
