#pragma once

#include <optional>
#include <string>
#include <vector>

#include "host/base/numbers.hpp"
#include "host/base/text.hpp"
#include "kernels/core/interval.hpp"

namespace skybid {

/// An undefined `y` leaves a gap. `half_width` is that of the 95% interval; for circles it is the radius, and for
/// cells and tiles the value.
struct Sample {
    double x = 0;
    double y = undefined;
    double half_width = undefined;
    Interval<double> uneven{undefined, undefined};  ///< The interval's ends, where they are not `half_width` from `y`.

    /// Undefined if it has no interval.
    [[nodiscard]] Interval<double> ends() const {
        return is_defined(uneven.low) ? uneven : Interval<double>{y - half_width, y + half_width};
    }
};

enum class Mark {
    line,   ///< With markers and the interval's band.
    bars,   ///< At x = 0, 1, ..., side by side with the panel's other bars.
    boxes,  ///< Likewise, but from one end of the interval to the other, with a stroke at y.
    dots,
    track,   ///< A bare line.
    arrows,  ///< From each even sample to the next.
    circles,
    cells,  ///< A heat map on a square grid.
    tiles,  ///< A heat map at x = 0, 1, ... and y = 0, 1, ..., with one scale for all panels.
};

enum class Weight { normal, light, hollow };

struct Layer {
    Mark mark = Mark::line;
    std::string label;  ///< For the legend, where a label stands once; empty for none.
    int style = 0;      ///< Picks colour, marker and dashes. A scheme's is its index in its model.
    std::vector<Sample> samples;
    Weight weight = Weight::normal;
    int colour = none;  ///< Another style's colour in place of its own.

    void add(double x, double y, double half_width = undefined) { samples.push_back({x, y, half_width}); }

    /// A track of its own, not joined to the next.
    template <class Points>
    void add_path(const Points& points) {
        for (const auto& point : points) {
            add(point.x, point.y);
        }
        add(0, undefined);
    }
};

/// The style of what belongs to no scheme or group.
inline constexpr int neutral_style = -2;

struct Panel {
    std::string title;
    std::vector<Layer> layers;
};

struct AxisScale {
    bool is_logarithmic = false;
    std::optional<Interval<double>> limits{};
};

/// Free, or that of a journal's columns.
enum class Width { free, one_column, two_columns };

/// A chart, described apart from how it is drawn. All texts may come from users.
struct Plot {
    std::string name;  ///< Of its file.
    std::string title;
    std::string caption;
    std::string x_label;
    std::string y_label;
    std::vector<Panel> panels;
    Names categories;     ///< If given, they name x = 0, 1, ...
    bool is_map = false;  ///< Both axes get one scale.
    double marked_x = undefined;
    double marked_y = undefined;
    std::string meaning{};      ///< Of what is drawn, for a report; a paper's own text says that.
    Names notes{};              ///< How it differs from what was asked for. They go wherever the chart does.
    Names y_categories{};       ///< Of tiles,
    std::string shade_label{};  ///< and what their shades stand for.
    AxisScale x_scale{};
    AxisScale y_scale{};
    Width width = Width::free;
    bool shows_shares = false;  ///< So the y axis has no label beyond 0 and 1.
};

/// A map in metres, of one titled panel.
inline Plot make_map(std::string name, const std::string& title, std::vector<Layer> layers) {
    return {.name = std::move(name),
            .title = title,
            .x_label = "x (m)",
            .y_label = "y (m)",
            .panels = {{title, std::move(layers)}},
            .is_map = true};
}

}  // namespace skybid
