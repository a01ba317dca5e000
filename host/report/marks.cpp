#include "host/report/marks.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include "host/report/curve.hpp"
#include "host/report/styles.hpp"

namespace skybid::report {
namespace {

std::string stroke(const Layer& layer, double width) {
    const Style style = style_of(layer);
    const bool dashed = layer.mark == Mark::line && *style.dashes != '\0';
    return fmt::format(R"(fill="none" stroke="{}" stroke-width="{}"{}{})", style.colour,
                       layer.weight == Weight::light ? 0.9 : width,
                       dashed ? fmt::format(R"( stroke-dasharray="{}")", style.dashes) : "",
                       layer.weight == Weight::light ? R"( stroke-opacity="0.5")" : "");
}

std::string fill(const Layer& layer) {
    const char* colour = style_of(layer).colour;
    return layer.weight == Weight::hollow  ? fmt::format(R"(fill="#fff" stroke="{}" stroke-width="1.2")", colour)
           : layer.weight == Weight::light ? fmt::format(R"(fill="{}" fill-opacity="0.35")", colour)
                                           : fmt::format(R"(fill="{}")", colour);
}

void draw_marker(Canvas& canvas, const Layer& layer, Pixel centre) {
    const Marker shape = style_of(layer).shape;
    const double radius = shape.scale * (layer.weight == Weight::light ? 2 : 3.5);
    if (shape.corners == 0) {
        canvas.circle(centre, radius, fill(layer));
        return;
    }
    std::vector<Pixel> corners(shape.inner > 0 ? 2 * shape.corners : shape.corners);
    for (int i = 0; i < count_of(corners); ++i) {
        const double angle = 2 * std::numbers::pi * (shape.turn + static_cast<double>(i) / count_of(corners));
        const double reach = shape.inner > 0 && i % 2 == 1 ? shape.inner * radius : radius;
        corners[i] = {centre.x + reach * std::sin(angle), centre.y - reach * std::cos(angle)};
    }
    canvas.path(outline(corners) + "Z", fill(layer));
}

void draw_whisker(Canvas& canvas, const Frame& frame, const Sample& sample, double shift, const char* colour) {
    if (is_defined(sample.ends().low)) {
        const double x = frame.at(sample.x, 0).x + shift;
        const double low = frame.at(sample.x, sample.ends().low).y;
        const double high = frame.at(sample.x, sample.ends().high).y;
        canvas.path(outline({{x - 3, low}, {x + 3, low}, {x, low}, {x, high}, {x - 3, high}, {x + 3, high}}),
                    fmt::format(R"(fill="none" stroke="{}")", colour));
    }
}

std::string trace(const Frame& frame, const std::vector<Sample>& samples) {
    std::vector<Pixel> points(samples.size());
    std::transform(samples.begin(), samples.end(), points.begin(),
                   [&](const Sample& own) { return frame.at(own.x, own.y); });
    return outline(points);
}

void draw_band(Canvas& canvas, const Frame& frame, const Layer& layer) {
    const Curve curve(layer, frame.y);
    for (const Sample& sample : curve.whiskers) {
        draw_whisker(canvas, frame, sample, 0, style_of(layer).colour);
    }
    for (const std::vector<Sample>& band : curve.bands) {
        canvas.path(trace(frame, band) + "Z", fmt::format(R"(fill="{}" fill-opacity="0.2")", style_of(layer).colour));
    }
}

void draw_line(Canvas& canvas, const Frame& frame, const Layer& layer) {
    const Curve curve(layer, frame.y);
    for (const std::vector<Sample>& stretch : curve.stretches) {
        canvas.path(trace(frame, stretch), stroke(layer, 1.6));
    }
    for (const int place : layer.mark == Mark::line ? curve.marked : std::vector<int>()) {
        draw_marker(canvas, layer, frame.at(layer.samples[place].x, layer.samples[place].y));
    }
}

void draw_arrow(Canvas& canvas, const Layer& layer, Pixel from, Pixel to) {
    const double length = std::hypot(to.x - from.x, to.y - from.y);
    if (length < 8) {
        return;
    }
    const Pixel unit{(to.x - from.x) / length, (to.y - from.y) / length};
    const Pixel neck{to.x - 8 * unit.x, to.y - 8 * unit.y};
    canvas.path(outline({from, neck}), stroke(layer, 1.2));
    canvas.path(
        outline({to, {neck.x - 3 * unit.y, neck.y + 3 * unit.x}, {neck.x + 3 * unit.y, neck.y - 3 * unit.x}}) + "Z",
        fill(layer));
}

/// Bars that share an x stand side by side.
void draw_bars(Canvas& canvas, const Frame& frame, const Panel& panel, const Layer& layer) {
    const double pitch = frame.at(1, 0).x - frame.at(0, 0).x;
    for (const Sample& sample : layer.samples) {
        int place = 0;
        int places = 0;
        for (const Layer& other : panel.layers) {
            const bool here = other.mark == layer.mark && std::any_of(other.samples.begin(), other.samples.end(),
                                                                      [&](const Sample& s) { return s.x == sample.x; });
            places += here ? 1 : 0;
            place += here && &other < &layer ? 1 : 0;
        }
        const double width = min(0.76 * pitch / max(places, 1), 56.0);
        const double shift = (place - (places - 1) / 2.0) * width;
        const Pixel foot = frame.at(sample.x, 0);
        if (!is_defined(sample.y)) {
            canvas.text({foot.x + shift, max(foot.y - 5, frame.corner.y + 12)}, width > 20 ? "n/a" : "",
                        {.size = 10, .anchor = Anchor::middle});
            continue;
        }
        const double top = frame.at(sample.x, sample.y).y;
        if (layer.mark == Mark::boxes) {
            const double low = frame.at(sample.x, sample.ends().low).y;
            const double high = frame.at(sample.x, sample.ends().high).y;
            canvas.rectangle({foot.x + shift - width / 2, high}, {width, max(low - high, 0.6)},
                             fmt::format(R"(fill="{0}" fill-opacity="0.4" stroke="{0}")", style_of(layer).colour));
            canvas.path(outline({{foot.x + shift - width / 2, top}, {foot.x + shift + width / 2, top}}),
                        R"(stroke="#000" stroke-width="1.6")");
            continue;
        }
        canvas.rectangle({foot.x + shift - width / 2, min(top, foot.y)}, {width, max(std::abs(top - foot.y), 0.6)},
                         fill(layer));
        draw_whisker(canvas, frame, sample, shift, layer.style == 5 ? "#999" : "#000");
    }
}

std::string heat(double share) { return fmt::format(R"(fill="{}")", shade_colour(share)); }

void draw_cells(Canvas& canvas, const Frame& frame, const Layer& layer) {
    const double side = std::sqrt(static_cast<double>(layer.samples.size()));
    const bool are_tiles = layer.mark == Mark::tiles;
    const Pixel size = are_tiles ? Pixel{frame.at(1, 0).x - frame.at(0, 0).x, frame.at(0, 0).y - frame.at(0, 1).y}
                                 : Pixel{frame.size.x / side, frame.size.y / side};
    const bool shows_values = are_tiles && numbers_fit(layer, size);
    for (const Sample& cell : layer.samples) {
        if (const Pixel centre = frame.at(cell.x, cell.y); is_defined(cell.half_width)) {
            const double share = (cell.half_width - frame.shades.low) / (frame.shades.high - frame.shades.low);
            canvas.rectangle({centre.x - size.x / 2, centre.y - size.y / 2}, {size.x + 0.4, size.y + 0.4}, heat(share));
            canvas.text({centre.x, centre.y + 3.5}, shows_values ? brief_number(cell.half_width) : "",
                        {.size = 10, .anchor = Anchor::middle, .is_white = share > 0.55});
        }
    }
}

}  // namespace

std::string brief_number(double value) {
    return std::abs(value) >= 100 && std::abs(value) < 1e7 ? fmt::format("{:.0f}", value)
                                                           : fmt::format("{:.3g}", value);
}

bool numbers_fit(const Layer& tiles, Pixel size) {
    return size.y >= 14 && std::all_of(tiles.samples.begin(), tiles.samples.end(), [&](const Sample& tile) {
               return text_width(brief_number(tile.half_width), 10) + 2 <= size.x;
           });
}

void draw_layers(Canvas& canvas, const Frame& frame, const Panel& panel) {
    for (const Layer& layer : panel.layers) {
        if (layer.mark == Mark::line) {
            draw_band(canvas, frame, layer);
        }
    }
    for (const Layer& layer : panel.layers) {
        if (layer.mark == Mark::line || layer.mark == Mark::track) {
            draw_line(canvas, frame, layer);
        } else if (layer.mark == Mark::bars || layer.mark == Mark::boxes) {
            draw_bars(canvas, frame, panel, layer);
        } else if (layer.mark == Mark::cells || layer.mark == Mark::tiles) {
            draw_cells(canvas, frame, layer);
        }
        for (int i = 0; i < count_of(layer.samples); ++i) {
            const Sample& sample = layer.samples[i];
            const Pixel here = frame.at(sample.x, sample.y);
            if (layer.mark == Mark::dots && is_defined(sample.y)) {
                draw_whisker(canvas, frame, sample, 0, style_of(layer).colour);
                draw_marker(canvas, layer, here);
            } else if (layer.mark == Mark::arrows && i % 2 == 1) {
                draw_arrow(canvas, layer, frame.at(layer.samples[i - 1].x, layer.samples[i - 1].y), here);
            } else if (layer.mark == Mark::circles) {
                canvas.circle(here, frame.at(sample.x + sample.half_width, 0).x - here.x, stroke(layer, 1.2));
            }
        }
    }
}

void draw_key(Canvas& canvas, const Layer& layer, Pixel centre) {
    const Pixel left{centre.x - key_width / 2, centre.y};
    const Pixel right{centre.x + key_width / 2, centre.y};
    switch (layer.mark) {
        case Mark::line: draw_marker(canvas, layer, centre); [[fallthrough]];
        case Mark::track: canvas.path(outline({left, right}), stroke(layer, 1.6)); break;
        case Mark::dots: draw_marker(canvas, layer, centre); break;
        case Mark::arrows: draw_arrow(canvas, layer, left, right); break;
        case Mark::circles: canvas.circle(centre, 6, stroke(layer, 1.2)); break;
        case Mark::boxes:
        case Mark::bars: canvas.rectangle({centre.x - 8, centre.y - 5}, {16, 10}, fill(layer)); break;
        case Mark::tiles:
        case Mark::cells:
            for (int step = 0; step < 5; ++step) {
                canvas.rectangle({left.x + step * key_width / 5, centre.y - 5}, {key_width / 5, 10}, heat(step / 4.0));
            }
    }
}

}  // namespace skybid::report
