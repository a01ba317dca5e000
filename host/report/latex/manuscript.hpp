#pragma once

#include "host/io/results.hpp"

namespace skybid::report::latex {

/// A figure for each chart, a table for each metric, `methods.tex`, `references.bib`, and `preview.tex` with them all.
void write_all(const Results& results, const std::string& folder, const std::string& runs_folder);

}  // namespace skybid::report::latex
