#pragma once

#include "host/cli/options.hpp"
#include "host/study/study.hpp"

namespace skybid::cli {

/// What the command line names, with its options applied.
[[nodiscard]] study::ScenarioInput given_scenario(const Context& context);
[[nodiscard]] study::MarketInput given_market(const Context& context);

/// Checks the options that say how a study runs.
[[nodiscard]] study::Options study_options(const Context& context);

}  // namespace skybid::cli
