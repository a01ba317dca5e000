#pragma once

#include "host/io/results.hpp"

namespace skybid {

/// Writes `report.html` and `figures/*.svg`.
/// Returns how charts differ from what was asked for, each note once.
Names write_report(const Results& results, const std::string& folder);

}  // namespace skybid
