#pragma once

#include "host/base/plot.hpp"
#include "host/report/axis.hpp"
#include "host/report/canvas.hpp"

namespace skybid::report {

/// A journal's column and page, 3.5 and 7.16 inches, in the pixels that make a chart's text 8 points high.
inline constexpr double column_pixels = 378;
inline constexpr double page_pixels = 773;
inline constexpr double pixels_per_point = 1.5;

inline constexpr double margin = 10;
inline constexpr double line_height = 18;
inline constexpr double title_line_height = 14;

/// Where the parts of a plot go, for SVG and LaTeX alike. All panels share their axes.
struct Layout {
    explicit Layout(const Plot& plot);

    [[nodiscard]] Pixel cell() const { return {left + size.x + right, above + size.y + below}; }

    [[nodiscard]] double y_label_room() const { return size.y + 2 * min(above + 6, 24.0); }

    /// In up to three lines.
    [[nodiscard]] Names title_of(const Panel& panel) const;

    int columns = 1;
    int rows = 1;
    Pixel size{};  ///< Of a panel's frame, which has these around it:
    double left = 0;
    double right = 0;
    double above = 0;
    double below = 0;
    Axis x;
    Axis y;
    bool has_turned_labels = false;
    bool has_cells = false;  ///< Or tiles; either fills the frame.
    bool is_empty = false;
    Interval<double> shades{};  ///< The values of the lightest and the darkest tile.
};

/// The layers that a legend names, each label once.
[[nodiscard]] std::vector<const Layer*> legend_of(const Plot& plot);

}  // namespace skybid::report
