#pragma once

#include "host/io/results.hpp"
#include "host/report/words.hpp"

namespace skybid::report {

/// The answer in a few sentences: who wins on the headline metric, by how much, and whether the trials resolve it.
[[nodiscard]] Names verdict(const Results& results, Wording wording = Wording::identifiers);

/// A sentence for each scheme whose deficit flatters this metric.
[[nodiscard]] Names describe_deficits(const Results& results, int metric, Wording wording);

/// One metric for each point and scheme, or with no sweep every metric for each scheme; the first row is the heading.
[[nodiscard]] std::vector<Names> table_of_means(const Results& results, int metric, int most_rows,
                                                Wording wording = Wording::identifiers);

/// The table of means and the verdict, for a terminal.
[[nodiscard]] std::string as_text(const Results& results);

/// The paired differences on the headline metric.
[[nodiscard]] std::vector<Names> table_of_comparisons(const Results& results, int most_rows);

}  // namespace skybid::report
