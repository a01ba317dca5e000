#pragma once

#include "host/report/layout.hpp"

namespace skybid::report::latex {

/// The plots of one panel, and the table that they read.
struct PanelPlots {
    std::string commands;
    std::string table;
};

/// `file` is where the table will be.
[[nodiscard]] PanelPlots plot_panel(const Panel& panel, const Layout& layout, const std::string& file);

/// The options that give a layer its colour, marker and dashes.
[[nodiscard]] std::string style_options(const Layer& layer);

/// For "#rrggbb".
[[nodiscard]] std::string colour_option(std::string_view colour);

/// In TeX's points, of which the layouts' pixels have 1.5.
[[nodiscard]] std::string points(double pixels);

}  // namespace skybid::report::latex
