#pragma once

#include "host/engine/precision.hpp"

/// Parts of `run.json`.
namespace skybid {

/// Which trials came from which revision of the model. Consecutive points that are alike share their entries.
[[nodiscard]] Node revisions_node(const Progress& progress);

[[nodiscard]] Node precision_misses_node(const Scenario& scenario, const std::vector<PrecisionMiss>& misses);

/// The scenario's file as seen from the results' folder, so that the two can move together. With no file, a name
/// within the working folder; and with no results' folder, a whole path.
[[nodiscard]] std::string origin_for_record(const std::string& scenario_file, const std::string& folder);

/// Those that users' schemes give, by name; null if there are none.
[[nodiscard]] Node own_labels_node(const Scenario& scenario);

}  // namespace skybid
