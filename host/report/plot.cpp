#include "host/report/plot.hpp"

#include <algorithm>
#include <cmath>

#include "host/base/output_file.hpp"
#include "host/report/layout.hpp"
#include "host/report/marks.hpp"
#include "host/report/styles.hpp"

namespace skybid {
namespace {

using namespace report;

class Renderer {
  public:
    explicit Renderer(const Plot& plot) : plot_(plot), layout_(plot), width_(layout_.cell().x * layout_.columns) {}

    std::string render() {
        const Pixel cell = layout_.cell();
        const double top = plot_.shade_label.empty() ? draw_legend() : draw_shade_scale();
        for (int i = 0; i < count_of(plot_.panels); ++i) {
            const int row = i / layout_.columns;
            const Pixel corner{(i % layout_.columns) * cell.x + layout_.left, top + row * cell.y + layout_.above};
            const Frame frame{corner, layout_.size, layout_.x, layout_.y, layout_.shades};
            draw_panel(plot_.panels[i], frame);
            draw_labels(plot_.panels[i], frame);
        }
        double bottom = top + cell.y * layout_.rows;
        for (const std::string& note : plot_.notes) {
            for (const std::string& line : wrap_text(note, width_ - 2 * margin, 11)) {
                canvas_.text({margin, bottom + 9}, line, {.size = 11});
                bottom += 15;
            }
        }
        return canvas_.document({width_, bottom}, plot_.title, plot_.width == Width::free ? 0 : 1 / pixels_per_point);
    }

  private:
    // Each returns its height.
    double draw_legend() {
        const std::vector<const Layer*> named = legend_of(plot_);
        const double left = layout_.left;
        Pixel at{left, margin + 6};
        for (const Layer* layer : named) {
            const std::string label = fit_text(layer->label, width_ - left - key_width - 2 * margin);
            const double needed = key_width + 5 + text_width(label);
            if (at.x > left && at.x + needed > width_ - margin) {
                at = Pixel{left, at.y + line_height};
            }
            draw_key(canvas_, *layer, {at.x + key_width / 2, at.y});
            canvas_.text({at.x + key_width + 5, at.y + 4}, label);
            at.x += needed + 12;
        }
        return named.empty() ? margin / 2 : at.y + 8;
    }

    double draw_shade_scale() {
        constexpr int steps = 24;
        constexpr double step_width = 5;
        const double start = (width_ - steps * step_width) / 2;
        canvas_.text({width_ / 2, margin + 8}, fit_text(plot_.shade_label, width_ - 2 * margin),
                     {.anchor = Anchor::middle});
        for (int step = 0; step < steps; ++step) {
            canvas_.rectangle({start + step * step_width, margin + 15}, {step_width + 0.4, 10},
                              fmt::format(R"(fill="{}")", shade_colour(step / (steps - 1.0))));
        }
        canvas_.text({start - 5, margin + 24}, brief_number(layout_.shades.low), {.anchor = Anchor::end});
        canvas_.text({start + steps * step_width + 5, margin + 24}, brief_number(layout_.shades.high));
        return margin + 28;
    }

    void draw_panel(const Panel& panel, const Frame& frame) {
        const Pixel low{frame.corner.x, frame.corner.y + frame.size.y};
        const Pixel high{frame.corner.x + frame.size.x, frame.corner.y};
        const bool turned = layout_.has_turned_labels;
        std::string grid;
        std::string ticks;
        for (const Tick& tick : frame.y.ticks) {
            const double y = frame.at(frame.x.range.low, tick.value).y;
            grid += outline({{low.x, y}, {high.x, y}});
            ticks += outline({{low.x - 4, y}, {low.x, y}});
            canvas_.text({low.x - 7, y + 4}, tick.label, {.anchor = Anchor::end});
        }
        for (const Tick& tick : frame.x.ticks) {
            const double x = frame.at(tick.value, 0).x;
            ticks += outline({{x, low.y}, {x, low.y + 4}});
            canvas_.text({turned ? x + 4 : x, low.y + (turned ? 14 : 17)}, tick.label,
                         {.anchor = turned ? Anchor::end : Anchor::middle, .turn_degrees = turned ? -40.0 : 0.0});
        }
        canvas_.path(layout_.has_cells ? "" : grid, R"(fill="none" stroke="#e4e4e4" stroke-width="0.8")");
        const bool has_limits = plot_.x_scale.limits || plot_.y_scale.limits;
        if (has_limits) {
            canvas_.begin_clip(frame.corner, frame.size);
        }
        if (const Pixel at = frame.at(plot_.marked_x, plot_.marked_y); is_defined(at.x) || is_defined(at.y)) {
            canvas_.path(
                is_defined(at.x) ? outline({{at.x, low.y}, {at.x, high.y}}) : outline({{low.x, at.y}, {high.x, at.y}}),
                R"(fill="none" stroke="#777" stroke-dasharray="3 3")");
        }
        draw_layers(canvas_, frame, panel);
        if (has_limits) {
            canvas_.end_clip();
        }
        canvas_.path(outline({{low.x, high.y}, low, {high.x, low.y}}) + ticks, R"(fill="none" stroke="#444")");
    }

    /// In the largest size from 9 to 13 that fits, and cut if none does.
    void draw_fitted(Pixel at, const std::string& text, double room, TextStyle style) {
        style.size = std::floor(clamp(13 * room / max(text_width(text, 13), 1.0), 9.0, style.size));
        style.anchor = Anchor::middle;
        canvas_.text(at, fit_text(text, room + 1, style.size), style);
    }

    void draw_labels(const Panel& panel, const Frame& frame) {
        const Pixel middle{frame.corner.x + frame.size.x / 2, frame.corner.y + frame.size.y / 2};
        if (layout_.is_empty) {
            canvas_.text({middle.x, middle.y - 8}, "nothing to show", {.anchor = Anchor::middle});
        }
        const Names title = layout_.title_of(panel);
        for (int line = 0; line < count_of(title); ++line) {
            canvas_.text({middle.x, frame.corner.y - 8 - title_line_height * (count_of(title) - 1 - line)}, title[line],
                         {.anchor = Anchor::middle, .bold = true});
        }
        draw_fitted({middle.x, frame.corner.y + frame.size.y + layout_.below - margin}, plot_.x_label,
                    frame.size.x + 2 * layout_.right, {.size = 13});
        draw_fitted({frame.corner.x - layout_.left + margin + 9, middle.y}, plot_.y_label, layout_.y_label_room(),
                    {.size = 13, .turn_degrees = -90});
    }

    const Plot& plot_;
    Layout layout_;
    double width_;
    Canvas canvas_;
};

}  // namespace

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
