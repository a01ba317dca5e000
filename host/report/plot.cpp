#include "host/report/plot.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "host/base/output_file.hpp"
#include "host/report/marks.hpp"

namespace skybid {
namespace {

using namespace report;

constexpr double margin = 10;
constexpr double line_height = 18;

/// What all panels together must show, since they share their axes.
struct Extent {
    Span x;
    Span y;
    std::set<double> line_xs;
    bool has_bars = false;
    bool has_cells = false;

    explicit Extent(const Plot& plot) {
        x.cover(plot.marked_x);
        y.cover(plot.marked_y);
        for (const Panel& panel : plot.panels) {
            for (const Layer& layer : panel.layers) {
                cover(layer);
            }
        }
    }

    void cover(const Layer& layer) {
        has_bars = has_bars || layer.mark == Mark::bars;
        has_cells = has_cells || layer.mark == Mark::cells;
        y.cover(layer.mark == Mark::bars ? 0 : undefined);
        for (const Sample& sample : layer.samples) {
            const double reach = layer.mark != Mark::cells && is_defined(sample.half_width) ? sample.half_width : 0;
            for (const double side : {-reach, reach}) {
                x.cover(layer.mark != Mark::line && !is_defined(sample.y)
                            ? undefined
                            : sample.x + (layer.mark == Mark::circles ? side : 0));
                y.cover(sample.y + side);
            }
            if (layer.mark == Mark::line) {
                line_xs.insert(sample.x);
            }
        }
    }

    /// Values such as 2, 4, ..., 4096 would pile up at one end of a linear axis.
    [[nodiscard]] bool wants_logarithm() const {
        return line_xs.size() >= 3 && *line_xs.begin() > 0 && *line_xs.rbegin() >= 50 * *line_xs.begin() &&
               *std::next(line_xs.begin(), count_of(line_xs) / 2) <= 0.15 * *line_xs.rbegin();
    }
};

class Renderer {
  public:
    explicit Renderer(const Plot& plot)
        : plot_(plot),
          extent_(plot),
          columns_(plot.panels.size() == 4 ? 2 : clamp(count_of(plot.panels), 1, 3)),
          size_(plot.is_map || extent_.has_cells ? Pixel{400, 400}
                : columns_ == 1                  ? Pixel{420, 260}
                                                 : Pixel{270, 210}) {
        choose_axes();
    }

    std::string render() {
        // Turned labels hang to the left of their ticks.
        const double left =
            max(margin + line_height + y_.widest_label() + 8, turned_ ? 0.8 * x_.widest_label() + margin : 0);
        const double right = turned_ ? margin + 4 : max(margin, x_.widest_label() / 2 + 2);
        const double below =
            (turned_ ? 0.66 * x_.widest_label() + 20 : 20) + (plot_.x_label.empty() ? 0 : line_height) + margin;
        const double above =
            std::any_of(plot_.panels.begin(), plot_.panels.end(), [](const Panel& p) { return !p.title.empty(); })
                ? line_height + 6
                : 8;
        const Pixel cell{left + size_.x + right, above + size_.y + below};
        const double top = draw_legend(cell.x * columns_, left);
        for (int i = 0; i < count_of(plot_.panels); ++i) {
            const int row = i / columns_;
            draw_panel(plot_.panels[i], {{(i % columns_) * cell.x + left, top + row * cell.y + above}, size_, x_, y_},
                       left, below);
        }
        return canvas_.document({cell.x * columns_, top + cell.y * divide_up(count_of(plot_.panels), columns_)},
                                plot_.title);
    }

  private:
    void choose_axes() {
        Interval<double> x = extent_.x.padded(0.04);
        Interval<double> y = extent_.y.padded(0.05);
        if (extent_.has_cells) {
            // Cells fill the frame: each is centred on its sample.
            const double half_cell = 0.5 / max(std::sqrt(count_of(plot_.panels[0].layers[0].samples)) - 1, 1.0);
            Extent cells(Plot{.panels = {{"", {plot_.panels[0].layers[0]}}}});
            x = cells.x.padded(half_cell);
            y = cells.y.padded(half_cell);
        } else if (plot_.is_map) {
            const double half = max(x.high - x.low, y.high - y.low) / 2;
            x = {(x.low + x.high) / 2 - half, (x.low + x.high) / 2 + half};
            y = {(y.low + y.high) / 2 - half, (y.low + y.high) / 2 + half};
        } else if (extent_.has_bars && extent_.y.range().low == 0) {
            y.low = 0;
        }
        y_ = linear_axis(y, size_.y, Direction::vertical);
        if (!plot_.categories.empty()) {
            choose_categories();
        } else if (extent_.wants_logarithm()) {
            x_ = logarithmic_axis(extent_.x.range(), size_.x);
        } else {
            x_ = linear_axis(x, size_.x, Direction::horizontal, extent_.x.whole() && !plot_.is_map ? 1 : 0);
        }
    }

    void choose_categories() {
        const int count = count_of(plot_.categories);
        const double pitch = size_.x / count;
        x_.range = {-0.5, count - 0.5};
        for (int i = 0; i < count; i += static_cast<int>(std::ceil(22 / pitch))) {
            x_.ticks.push_back({static_cast<double>(i), fit_text(plot_.categories[i], 130)});
        }
        turned_ = x_.widest_label() + 4 > pitch * std::ceil(22 / pitch);
    }

    /// Returns its height.
    double draw_legend(double width, double left) {
        Names seen;
        Pixel at{left, margin + 6};
        for (const Panel& panel : plot_.panels) {
            for (const Layer& layer : panel.layers) {
                if (layer.label.empty() || layer.samples.empty() || find_name(seen, layer.label) != none) {
                    continue;
                }
                seen.push_back(layer.label);
                const std::string label = fit_text(layer.label, width - left - key_width - 2 * margin);
                const double needed = key_width + 5 + text_width(label);
                if (at.x > left && at.x + needed > width - margin) {
                    at = Pixel{left, at.y + line_height};
                }
                draw_key(canvas_, layer, {at.x + key_width / 2, at.y});
                canvas_.text({at.x + key_width + 5, at.y + 4}, label);
                at.x += needed + 12;
            }
        }
        return seen.empty() ? margin / 2 : at.y + 8;
    }

    void draw_panel(const Panel& panel, const Frame& frame, double left, double below) {
        const Pixel low{frame.corner.x, frame.corner.y + size_.y};
        const Pixel high{frame.corner.x + size_.x, frame.corner.y};
        std::string grid;
        std::string ticks;
        for (const Tick& tick : y_.ticks) {
            const double y = frame.at(x_.range.low, tick.value).y;
            grid += outline({{low.x, y}, {high.x, y}});
            ticks += outline({{low.x - 4, y}, {low.x, y}});
            canvas_.text({low.x - 7, y + 4}, tick.label, {.anchor = Anchor::end});
        }
        for (const Tick& tick : x_.ticks) {
            const double x = frame.at(tick.value, 0).x;
            ticks += outline({{x, low.y}, {x, low.y + 4}});
            canvas_.text({turned_ ? x + 4 : x, low.y + (turned_ ? 14 : 17)}, tick.label,
                         {.anchor = turned_ ? Anchor::end : Anchor::middle, .turn_degrees = turned_ ? -40.0 : 0.0});
        }
        canvas_.path(extent_.has_cells ? "" : grid, R"(fill="none" stroke="#e4e4e4" stroke-width="0.8")");
        const std::string marker = R"(fill="none" stroke="#777" stroke-dasharray="3 3")";
        if (const Pixel at = frame.at(plot_.marked_x, plot_.marked_y); is_defined(at.x) || is_defined(at.y)) {
            canvas_.path(
                is_defined(at.x) ? outline({{at.x, low.y}, {at.x, high.y}}) : outline({{low.x, at.y}, {high.x, at.y}}),
                marker);
        }
        draw_layers(canvas_, frame, panel);
        canvas_.path(outline({{low.x, high.y}, low, {high.x, low.y}}) + ticks, R"(fill="none" stroke="#444")");

        const Pixel middle{(low.x + high.x) / 2, (low.y + high.y) / 2};
        if (extent_.y.range().low > extent_.y.range().high) {
            canvas_.text({middle.x, middle.y - 8}, "nothing to show", {.anchor = Anchor::middle});
        }
        canvas_.text({middle.x, high.y - 8}, fit_text(panel.title, size_.x, 13),
                     {.anchor = Anchor::middle, .bold = true});
        canvas_.text({middle.x, low.y + below - margin}, fit_text(plot_.x_label, size_.x, 13),
                     {.size = 13, .anchor = Anchor::middle});
        const double size = clamp(13 * (size_.y + 10) / max(text_width(plot_.y_label, 13), 1.0), 10.0, 13.0);
        canvas_.text({low.x - left + margin + 9, middle.y}, fit_text(plot_.y_label, size_.y + 11, size),
                     {.size = std::floor(size), .anchor = Anchor::middle, .turn_degrees = -90});
    }

    const Plot& plot_;
    Extent extent_;
    int columns_;
    Pixel size_;
    Axis x_;
    Axis y_;
    bool turned_ = false;
    Canvas canvas_;
};

}  // namespace

bool has_logarithmic_x(const Plot& plot) { return plot.categories.empty() && Extent(plot).wants_logarithm(); }

std::string render_svg(const Plot& plot) { return Renderer(plot).render(); }

Names write_plots(const std::vector<Plot>& plots, const std::string& folder) {
    make_folder(folder);
    Names paths;
    for (const Plot& plot : plots) {
        paths.push_back(folder + "/" + plot.name + ".svg");
        write_file(paths.back(), render_svg(plot));
    }
    return paths;
}

}  // namespace skybid
