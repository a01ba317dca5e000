#pragma once

#include "host/base/field.hpp"
#include "host/report/plot.hpp"

namespace skybid::report {

/// A user's data with one community, from the sketch that `run.json` keeps.
[[nodiscard]] Plot data_map(const Field& sketch);

}  // namespace skybid::report
