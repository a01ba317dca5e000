#pragma once

#include <map>

#include "host/base/plot.hpp"
#include "host/report/latex/run_name.hpp"

namespace skybid::report::latex {

/// By their names: `<name>.tex`, a whole float, and for each panel a `.dat` file that it reads.
[[nodiscard]] std::map<std::string, std::string> figure_files(Plot plot, const RunName& run);

}  // namespace skybid::report::latex
