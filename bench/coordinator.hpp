#pragma once

#include "host/engine/scenario.hpp"

namespace skybid::bench {

/// Drives a real coordinator with simulated GPUs, and prints what it costs and how busy it keeps them. Their tallies
/// are made from so many real trials.
void print_coordinator_load(const Scenario& scenario, u64 sample_trials);

}  // namespace skybid::bench
