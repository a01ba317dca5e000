#pragma once

#include "host/io/results.hpp"

namespace skybid::report {

/// Turns one request into one plot. What the request names and the run lacks is passed over.
[[nodiscard]] Plot draw_figure(const Results& results, const FigureRequest& request);

}  // namespace skybid::report
