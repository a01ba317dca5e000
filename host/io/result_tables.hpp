#pragma once

#include "host/engine/job.hpp"
#include "host/engine/tally.hpp"

namespace skybid {

/// Writes `summary.csv`, `comparisons.csv` and, for a model with series, `series.csv`.
void write_result_tables(const Job& job, const Progress& progress, const std::string& folder);

/// One line for each scheme that lacks the headline metric in some trials.
[[nodiscard]] Names undefined_trial_notes(const Job& job, const Progress& progress);

}  // namespace skybid
