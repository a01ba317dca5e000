#pragma once

#include <optional>

#include "host/engine/scenario.hpp"

namespace skybid {

/// The options that change a scenario, as typed.
struct Overrides {
    Names sets;
    Names sweeps;
    std::optional<std::string> schemes;
    std::optional<std::string> trials;
    std::optional<std::string> seed;
};

void apply_overrides(Scenario& scenario, const Overrides& overrides);

/// A value typed after an option, ready to be read as a `Field`.
[[nodiscard]] Document option_value(const std::string& option, std::string_view text);

/// `source` is a file, a model's name, or a shipped scenario's. The data are not yet loaded.
struct ScenarioFile {
    ScenarioFile(const Models& models, const std::string& source);

    std::string path;  ///< Empty for a model's defaults.
    std::string name;  ///< For the results' folder.
    Document document;
    Names warnings;
};

/// "double_auction/headline" and so on.
[[nodiscard]] Names shipped_scenarios(std::string_view model = "");

[[nodiscard]] Document read_json_file(const std::string& path);

}  // namespace skybid
