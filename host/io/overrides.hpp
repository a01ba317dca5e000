#pragma once

#include <optional>

#include "host/io/data_files.hpp"

namespace skybid {

/// The options that change a scenario, as typed.
struct Overrides {
    Names sets;
    Names sweeps;
    std::optional<std::string> schemes;
    std::optional<std::string> subject;
    std::optional<std::string> trials;
    std::optional<std::string> seed;
    std::optional<Document> keys{};  ///< A scenario's own keys, from a caller that has values and not text.
    HeldFiles held{};                ///< That its `data` may name.
};

void apply_overrides(Scenario& scenario, const Overrides& overrides);

/// Those that the overrides set or sweep. They must have been applied without an error.
[[nodiscard]] Names overridden_parameters(const Overrides& overrides);

/// Of each parameter that one scenario, claim or command both sets and sweeps.
[[nodiscard]] Names set_and_swept_warnings(const Field& scenario, const Overrides& overrides);

/// A value typed after an option, ready to be read as a `Field`.
[[nodiscard]] Document option_value(const std::string& option, std::string_view text);

}  // namespace skybid
