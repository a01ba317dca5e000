#pragma once

#include <map>

#include "host/base/plot.hpp"

namespace skybid::report::latex {

/// By their names: `<name>.tex`, a whole float, and for each panel a `.dat` file that it reads.
[[nodiscard]] std::map<std::string, std::string> figure_files(Plot plot);

}  // namespace skybid::report::latex
