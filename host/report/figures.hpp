#pragma once

#include "host/io/results.hpp"
#include "host/report/plot.hpp"

namespace skybid::report {

/// The scenario's figures or else the default ones, the headline first, and a map of the data if there are any.
[[nodiscard]] std::vector<Plot> make_figures(const Results& results);

/// Refuses a request that names what the run does not have.
[[nodiscard]] Plot make_figure(const Results& results, const Field& request);

}  // namespace skybid::report
