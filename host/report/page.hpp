#pragma once

#include "host/io/results.hpp"

namespace skybid {

/// Writes `report.html` and `figures/*.svg`.
void write_report(const Results& results, const std::string& folder);

}  // namespace skybid
