#pragma once

#include "host/engine/scenario.hpp"

namespace skybid {

/// `source` is a TOML file, a run's record, a model's name, or a shipped scenario's. The data are not yet loaded.
struct ScenarioFile {
    ScenarioFile(const Models& models, const std::string& source);

    /// One that was never a file.
    explicit ScenarioFile(Document given) : name("scenario"), document(std::move(given)) {}

    std::string path;  ///< Empty for a model's defaults.
    std::string name;  ///< For the results' folder.
    Document document;
    Names warnings;
    Node record{};  ///< If it is one, whose scenario the document is.
};

/// "double_auction/headline" and so on.
[[nodiscard]] Names shipped_scenarios(std::string_view model = "");

/// The scenario in a run's record, with its swept keys in their order even if another tool has sorted the file's.
[[nodiscard]] Document recorded_scenario(const Document& record);

/// And no scenario.
[[nodiscard]] bool is_market_file(const std::string& path);

[[nodiscard]] Document read_json_file(const std::string& path);

}  // namespace skybid
