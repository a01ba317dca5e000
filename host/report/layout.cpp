#include "host/report/layout.hpp"

#include <algorithm>
#include <cmath>

namespace skybid::report {
namespace {

/// What all panels together must show.
struct Extent {
    Span x;
    Span y;
    Span shades;
    bool has_bars = false;
    const Layer* cells = nullptr;

    explicit Extent(const Plot& plot) : is_logarithmic_(plot.y_scale.is_logarithmic) {
        x.cover(plot.marked_x);
        cover_y(plot.marked_y);
        for (const Panel& panel : plot.panels) {
            for (const Layer& layer : panel.layers) {
                cover(layer);
            }
        }
    }

  private:
    void cover_y(double value) { y.cover(is_logarithmic_ && value <= 0 ? undefined : value); }

    void cover(const Layer& layer) {
        has_bars = has_bars || layer.mark == Mark::bars;
        cells = layer.mark == Mark::cells ? &layer : cells;
        cover_y(layer.mark == Mark::bars ? 0 : undefined);
        for (const Sample& sample : layer.samples) {
            const double reach = layer.mark == Mark::circles ? sample.half_width : 0;
            if (layer.mark == Mark::line || is_defined(sample.y)) {
                x.cover(sample.x - reach);
                x.cover(sample.x + reach);
            }
            cover_y(sample.y);
            if (layer.mark == Mark::cells || layer.mark == Mark::tiles) {
                shades.cover(sample.half_width);
            } else {
                cover_y(sample.ends().low);
                cover_y(sample.ends().high);
            }
        }
    }

    bool is_logarithmic_;
};

Axis category_axis(const Names& names, double length, double least_pitch, double widest) {
    const int count = count_of(names);
    Axis axis{{-0.5, count - 0.5}, {}};
    for (int i = 0; i < count; i += min(static_cast<int>(std::ceil(least_pitch * count / length)), max(count - 1, 1))) {
        axis.ticks.push_back({static_cast<double>(i), fit_text(names[i], widest)});
    }
    return axis;
}

Axis scaled_axis(const AxisScale& scale, const Span& span, Interval<double> usual, double length, Direction direction,
                 double least_step) {
    if (!scale.is_logarithmic) {
        return linear_axis(scale.limits.value_or(usual), length, direction, least_step);
    }
    const Interval<double> range = span.range().low <= span.range().high ? span.range() : Interval<double>{1, 10};
    const double room = max(std::pow(range.high / range.low, 0.04), 1.01);
    return logarithmic_axis(scale.limits.value_or(Interval<double>{range.low / room, range.high * room}), length,
                            direction);
}

void choose_axes(const Plot& plot, const Extent& extent, Layout& layout) {
    Interval<double> x = extent.x.padded(0.04);
    Interval<double> y = extent.y.padded(0.05);
    if (extent.cells != nullptr) {
        // Each cell is centred on its sample.
        const double half_cell = 0.5 / max(std::sqrt(count_of(extent.cells->samples)) - 1, 1.0);
        const Extent cells(Plot{.panels = {{"", {*extent.cells}}}});
        x = cells.x.padded(half_cell);
        y = cells.y.padded(half_cell);
    } else if (plot.is_map) {
        const double half = max(x.high - x.low, y.high - y.low) / 2;
        x = {(x.low + x.high) / 2 - half, (x.low + x.high) / 2 + half};
        y = {(y.low + y.high) / 2 - half, (y.low + y.high) / 2 + half};
    } else if (extent.has_bars && extent.y.range().low == 0) {
        y.low = 0;
    }
    if (plot.shows_shares && plot.y_categories.empty()) {
        const double room = 0.04 * (min(y.high, 1.0) - max(y.low, 0.0));
        y = {max(y.low, -room), min(y.high, 1 + room)};
    }
    const Pixel size = layout.size;
    layout.y = plot.y_categories.empty() ? scaled_axis(plot.y_scale, extent.y, y, size.y, Direction::vertical, 0)
                                         : category_axis(plot.y_categories, size.y, 15, 80);
    if (plot.categories.empty()) {
        layout.x = scaled_axis(plot.x_scale, extent.x, x, size.x, Direction::horizontal,
                               extent.x.whole() && !plot.is_map ? 1 : 0);
    } else {
        layout.x = category_axis(plot.categories, size.x, 18, 130);
        layout.has_turned_labels = layout.x.widest_label() + 4 > size.x / count_of(layout.x.ticks);
    }
}

void choose_margins(const Plot& plot, Layout& layout) {
    const double widest = layout.x.widest_label();
    const bool turned = layout.has_turned_labels;
    // A turned label hangs to the left of its tick.
    const double overhang = turned ? 0.8 * text_width(layout.x.ticks[0].label) : 0;
    layout.left = max(margin + line_height + layout.y.widest_label() + 8,
                      turned ? max(overhang, 0.8 * widest - layout.size.x / count_of(layout.x.ticks)) + margin : 0);
    layout.right = turned || !plot.categories.empty() ? margin + 4 : max(margin, widest / 2 + 2);
    layout.below = (turned ? 0.66 * widest + 20 : 20) + (plot.x_label.empty() ? 0 : line_height) + margin;
    layout.above = 8;
    for (const Panel& panel : plot.panels) {
        layout.above =
            max(layout.above, panel.title.empty() ? 0 : 10 + title_line_height * count_of(layout.title_of(panel)));
    }
}

}  // namespace

Layout::Layout(const Plot& plot) {
    const Extent extent(plot);
    const int panels = count_of(plot.panels);
    columns = plot.width == Width::one_column ? (panels > 3 ? 2 : 1) : panels == 4 ? 2 : clamp(panels, 1, 3);
    rows = divide_up(panels, columns);
    has_cells = extent.cells != nullptr || !plot.y_categories.empty();
    is_empty = extent.y.range().low > extent.y.range().high;
    shades = extent.shades.padded(0);
    const bool is_square = plot.is_map || extent.cells != nullptr;
    size = is_square ? Pixel{400, 400} : columns == 1 ? Pixel{420, 260} : Pixel{270, 210};
    choose_axes(plot, extent, *this);
    choose_margins(plot, *this);
    if (plot.width == Width::free) {
        return;
    }
    // The margins follow from the ticks, and the ticks from the room that the margins leave.
    constexpr double tallest_pixels = 820;
    const double cell_width = (plot.width == Width::one_column ? column_pixels : page_pixels) / columns;
    const auto fit = [&] {
        size.x = max(cell_width - left - right, 30.0);
        size.y = is_square ? size.x : clamp(min(0.72 * size.x, tallest_pixels / rows - above - below), 60.0, 210.0);
    };
    for (int pass = 0; pass < 2; ++pass) {
        fit();
        choose_axes(plot, extent, *this);
        choose_margins(plot, *this);
    }
    fit();
}

Names Layout::title_of(const Panel& panel) const {
    constexpr int most_lines = 3;
    const double room = size.x + 8;
    Names lines = wrap_text(panel.title, room, 12.5);
    if (count_of(lines) > most_lines) {
        lines[most_lines - 1] = fit_text(join({lines.begin() + most_lines - 1, lines.end()}, " "), room, 12.5);
        lines.resize(most_lines);
    }
    return lines;
}

std::vector<const Layer*> legend_of(const Plot& plot) {
    std::vector<const Layer*> named;
    for (const Panel& panel : plot.panels) {
        for (const Layer& layer : panel.layers) {
            const auto is_same = [&](const Layer* other) {
                return other->label == layer.label && (plot.is_map || other->style == layer.style);
            };
            if (!layer.label.empty() && !layer.samples.empty() && std::none_of(named.begin(), named.end(), is_same)) {
                named.push_back(&layer);
            }
        }
    }
    return named;
}

}  // namespace skybid::report
