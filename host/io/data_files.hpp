#pragma once

#include <functional>
#include <map>

#include "host/engine/scenario.hpp"

namespace skybid {

struct LoadedData {
    std::shared_ptr<const Dataset> dataset;
    std::string summary;  ///< What was understood, in one line.
    Names warnings;
    Node files;  ///< Each file's path and SHA-256, for `run.json`.
};

/// Files that are in memory, by the names that a `[data]` table gives them.
using HeldFiles = std::map<std::string, std::string>;

/// Reads a scenario's `[data]`. Paths are relative to the scenario's own.
[[nodiscard]] LoadedData load_data(const ModelInfo& info, const Field& table, const std::string& scenario_path,
                                   const HeldFiles& held,
                                   const std::function<void(double bytes_done, double bytes_in_all)>& on_progress);

}  // namespace skybid
