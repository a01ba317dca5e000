#pragma once

#include "host/io/data_files.hpp"
#include "host/io/overrides.hpp"
#include "host/io/scenario_file.hpp"

namespace skybid::study {

struct ScenarioInput {
    Scenario scenario;
    std::string name{};  ///< For its results folder.
    LoadedData data{};

    // What it was made from, for its claims.
    Document document{};
    Overrides overrides{};

    std::string data_origin{};  ///< The file that the data's paths are relative to; empty for the working folder.
    double precision = 0;       ///< That of the record which it repeats.
};

struct MarketInput {
    Scenario scenario;  ///< Its model, parameters and schemes.
    std::string name;
    Document document;
    Names overridden{};  ///< The parameters that the caller has changed.
};

/// `source` is a file, a model's name, or a shipped scenario's. `on_progress` follows the reading of its data.
[[nodiscard]] ScenarioInput load_scenario(const Models& models, const std::string& source, const Overrides& overrides,
                                          const std::function<void(double, double)>& on_progress);

[[nodiscard]] ScenarioInput load_scenario(const Models& models, const ScenarioFile& file, const Overrides& overrides,
                                          const std::function<void(double, double)>& on_progress);

/// A model's name stands for the claims of its paper; any other source, for itself.
[[nodiscard]] std::string claims_source(const Models& models, const std::string& source);

[[nodiscard]] MarketInput load_market(const Models& models, Document document, const Overrides& overrides);

}  // namespace skybid::study
