#pragma once

#include <optional>

#include "host/engine/scenario.hpp"

namespace skybid {

/// The options that change a scenario, as typed.
struct Overrides {
    Names sets;
    Names sweeps;
    std::optional<std::string> schemes;
    std::optional<std::string> subject;
    std::optional<std::string> trials;
    std::optional<std::string> seed;
};

void apply_overrides(Scenario& scenario, const Overrides& overrides);

/// A value typed after an option, ready to be read as a `Field`.
[[nodiscard]] Document option_value(const std::string& option, std::string_view text);

}  // namespace skybid
