#pragma once

#include "host/report/axis.hpp"
#include "host/report/canvas.hpp"
#include "host/report/plot.hpp"

namespace skybid::report {

/// The drawing area of one panel.
struct Frame {
    Pixel corner;
    Pixel size;
    Axis x;
    Axis y;
    Interval<double> shades;  ///< Of the lightest and the darkest cell or tile.

    [[nodiscard]] Pixel at(double x_value, double y_value) const {
        return {corner.x + size.x * x.share(x_value), corner.y + size.y * (1 - y.share(y_value))};
    }
};

/// About three digits, for a tile or the ends of a scale.
[[nodiscard]] std::string brief_number(double value);
[[nodiscard]] bool numbers_fit(const Layer& tiles, Pixel size);

void draw_layers(Canvas& canvas, const Frame& frame, const Panel& panel);

/// What a legend shows for a layer, in a box `key_width` wide around `centre`.
void draw_key(Canvas& canvas, const Layer& layer, Pixel centre);
inline constexpr double key_width = 30;

}  // namespace skybid::report
