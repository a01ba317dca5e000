#pragma once

#include "host/io/results.hpp"
#include "host/report/latex/run_name.hpp"

namespace skybid::report::latex {

/// One metric's means, as floats of booktabs tables. A table too large for a page goes on in the next.
[[nodiscard]] std::string tables_of(const Results& results, int metric, const RunName& run);

/// "5.61 ± 0.03": the half-width has two digits, and the mean ends at the same place.
[[nodiscard]] std::string rounded_estimate(const Estimate& estimate);

}  // namespace skybid::report::latex
