#pragma once

#include "host/engine/precision.hpp"

/// Parts of `run.json`.
namespace skybid {

/// Which trials came from which revision of the model. Consecutive points that are alike share their entries.
[[nodiscard]] Node revisions_node(const Progress& progress);

[[nodiscard]] Node precision_misses_node(const Scenario& scenario, const std::vector<PrecisionMiss>& misses);

}  // namespace skybid
