#pragma once

#include "host/base/plot.hpp"

namespace skybid {

/// A standalone SVG of plain shapes and text, which converts to PDF without loss.
[[nodiscard]] std::string render_svg(const Plot& plot);

/// Writes `<folder>/<name>.svg` for each plot, and returns the paths.
Names write_plots(const std::vector<Plot>& plots, const std::string& folder);

}  // namespace skybid
