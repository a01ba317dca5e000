#include "host/report/latex/plots.hpp"

#include <algorithm>
#include <cmath>

#include "host/report/curve.hpp"
#include "host/report/latex/reach.hpp"
#include "host/report/latex/text.hpp"
#include "host/report/marks.hpp"
#include "host/report/styles.hpp"

namespace skybid::report::latex {
namespace {

constexpr std::string_view whisker_options = ", error bars/.cd, y dir=both, y explicit, error bar style={solid}";

class Plotter {
  public:
    Plotter(const Layout& layout, const std::string& file) : layout_(layout), reach_(layout), file_(file) {}

    PanelPlots plot(const Panel& panel) {
        for (int i = 0; i < count_of(panel.layers); ++i) {
            if (panel.layers[i].mark == Mark::line) {
                add_band(panel.layers[i], i);
            }
        }
        for (int i = 0; i < count_of(panel.layers); ++i) {
            add_layer(panel.layers[i], i);
        }
        return {commands_, table()};
    }

  private:
    /// Adds a column of value(sample), and returns its name.
    template <class Value>
    std::string column(std::string_view name, int index, const std::vector<Sample>& samples, Value value) {
        auto& [heading, cells] =
            columns_.emplace_back(fmt::format("{}{}", name, index), std::vector<double>(samples.size()));
        std::transform(samples.begin(), samples.end(), cells.begin(), value);
        return heading;
    }

    [[nodiscard]] double height(double value) const { return reach_.y(value); }

    std::string coordinates(const std::vector<Sample>& samples, int index, const std::string& prefix = "") {
        const std::string x = column(prefix + "x", index, samples, [&](const Sample& own) { return reach_.x(own.x); });
        return fmt::format("x={}, y={}", x,
                           column(prefix + "y", index, samples, [&](const Sample& own) { return height(own.y); }));
    }

    void add_plot(const std::string& options, const std::string& columns, std::string_view ending = "") {
        commands_ +=
            fmt::format("\\addplot[{}]\n  table[{}] {{\\skybiddata {}}}{};\n", options, columns, file_, ending);
    }

    void add_band(const Layer& layer, int index) {
        const Curve curve(layer, layout_.y);
        const std::string colour = colour_option(style_of(layer).colour);
        for (int band = 0; band < count_of(curve.bands); ++band) {
            add_plot(fmt::format("draw=none, fill={}, fill opacity=0.2, unbounded coords=discard", colour),
                     coordinates(reach_.cut(curve.bands[band]), index,
                                 band == 0 ? "band_" : fmt::format("band{}_", band + 1)),
                     " -- cycle");
        }
        if (!curve.whiskers.empty()) {
            const std::string places = coordinates(curve.whiskers, index, "lone_");
            add_plot(fmt::format("color={}, only marks, mark=none{}", colour, whisker_options),
                     places + error_columns(curve.whiskers, index));
        }
    }

    void add_line(const Layer& layer, int index) {
        const std::vector<Sample> path = reach_.cut(layer.samples);
        std::vector<Sample> marked;
        for (const int place : Curve(layer, layout_.y).marked) {
            marked.push_back(layer.samples[place]);
        }
        if (layer.mark == Mark::track || marked.size() == path.size()) {
            add_plot(style_options(layer), coordinates(path, index));
            return;
        }
        add_plot(style_options(layer) + ", mark=none", coordinates(path, index));
        add_plot(style_options(layer) + ", only marks", coordinates(marked, index, "mark_"));
    }

    std::string error_columns(const std::vector<Sample>& samples, int index) {
        const auto reach = [&](double to, double from) {
            return is_defined(to) ? std::abs(height(to) - height(from)) : 0;
        };
        const std::string below =
            column("below", index, samples, [&](const Sample& own) { return reach(own.ends().low, own.y); });
        return fmt::format(
            ", y error minus={}, y error plus={}", below,
            column("above", index, samples, [&](const Sample& own) { return reach(own.ends().high, own.y); }));
    }

    void add_tiles(const Layer& layer, int index) {
        const Pixel size{layout_.size.x / (layout_.x.range.high + 0.5), layout_.size.y / (layout_.y.range.high + 0.5)};
        std::vector<Sample> tiles = layer.samples;
        std::erase_if(tiles, [](const Sample& tile) { return !is_defined(tile.half_width); });
        const std::string places = coordinates(tiles, index);
        add_plot(
            fmt::format(
                R"(scatter, only marks, scatter src=explicit, mark=square*, mark size=1pt, mark options={{xscale={:.3f}, yscale={:.3f}}},)"
                "\n"
                "  scatter/use mapped color={{draw opacity=0, fill=mapped color}}",
                size.x / pixels_per_point / 2 + 0.1, size.y / pixels_per_point / 2 + 0.1),
            places + ", meta=" + column("value", index, tiles, [](const Sample& own) { return own.half_width; }));
        for (const Sample& tile : numbers_fit(layer, size) ? tiles : std::vector<Sample>()) {
            const bool is_dark =
                tile.half_width - layout_.shades.low > 0.55 * (layout_.shades.high - layout_.shades.low);
            commands_ += fmt::format("\\node[font=\\scriptsize{}] at (axis cs:{},{}) {{{}}};\n",
                                     is_dark ? ", white" : "", tile.x, tile.y, escape(brief_number(tile.half_width)));
        }
    }

    void add_layer(const Layer& layer, int index) {
        if (std::none_of(layer.samples.begin(), layer.samples.end(),
                         [](const Sample& own) { return is_defined(own.y); })) {
            return;
        }
        if (layer.mark == Mark::tiles) {
            add_tiles(layer, index);
            return;
        }
        if (layer.mark == Mark::line || layer.mark == Mark::track) {
            add_line(layer, index);
            return;
        }
        const std::string colour = colour_option(style_of(layer).colour);
        const double width = min(0.76 * layout_.size.x / (layout_.x.range.high + 0.5), 56.0);
        const std::string places = coordinates(layer.samples, index);
        if (layer.mark == Mark::bars) {
            add_plot(fmt::format("ybar, bar width={}, fill={}, draw=none{}, error bar style={{black!60}}",
                                 points(width), colour, whisker_options),
                     places + error_columns(layer.samples, index));
        } else if (layer.mark == Mark::boxes) {
            add_plot(fmt::format("only marks, mark=-, mark size={}, thick{}, error mark=none, error bar style={{line "
                                 "width={}, color={}, opacity=0.4}}",
                                 points(width / 2), whisker_options, points(width), colour),
                     places + error_columns(layer.samples, index));
        } else {
            const bool has_intervals = std::any_of(layer.samples.begin(), layer.samples.end(),
                                                   [](const Sample& own) { return is_defined(own.ends().low); });
            add_plot(style_options(layer) + std::string(has_intervals ? whisker_options : ""),
                     places + (has_intervals ? error_columns(layer.samples, index) : ""));
        }
    }

    /// Columns that end early are filled with nan.
    [[nodiscard]] std::string table() const {
        std::size_t rows = 0;
        Names headings;
        for (const auto& [heading, cells] : columns_) {
            headings.push_back(heading);
            rows = max(rows, cells.size());
        }
        std::string text = join(headings, " ") + "\n";
        for (std::size_t row = 0; row < rows; ++row) {
            Names line;
            for (const auto& [heading, cells] : columns_) {
                line.push_back(row < cells.size() && is_defined(cells[row]) ? fmt::format("{:.12g}", cells[row])
                                                                            : "nan");
            }
            text += join(line, " ") + "\n";
        }
        return text;
    }

    const Layout& layout_;
    Reach reach_;
    const std::string& file_;
    std::vector<std::pair<std::string, std::vector<double>>> columns_;
    std::string commands_;
};

}  // namespace

std::string points(double pixels) { return fmt::format("{:.1f}pt", pixels / pixels_per_point); }

std::string colour_option(std::string_view colour) {
    const auto part = [&](int at) { return std::stoi(std::string(colour.substr(at, 2)), nullptr, 16); };
    return fmt::format("{{rgb,255:red,{};green,{};blue,{}}}", part(1), part(3), part(5));
}

std::string style_options(const Layer& layer) {
    const Style style = style_of(layer);
    const bool is_light = layer.weight == Weight::light;
    std::string options = "color=" + colour_option(style.colour);
    if (layer.mark == Mark::track) {
        return options + (is_light ? ", mark=none, very thin, opacity=0.5" : ", mark=none");
    }
    options += fmt::format(", mark={}, mark size={}, mark options={{solid, rotate={:g}{}}}", style.shape.tikz_name,
                           points(style.shape.scale * (is_light ? 1.5 : 3)), style.shape.tikz_turn_degrees,
                           is_light ? ", opacity=0.35" : "");
    if (layer.mark == Mark::dots) {
        return options + ", only marks";
    }
    options += ", line width=0.9pt";
    const Names dashes = *style.dashes == '\0' ? Names() : split(style.dashes, ' ');
    for (int i = 0; i < count_of(dashes); ++i) {
        options += fmt::format("{}{} {}", i == 0 ? ", dash pattern=" : " ", i % 2 == 0 ? "on" : "off",
                               points(std::stod(dashes[i])));
    }
    return options;
}

PanelPlots plot_panel(const Panel& panel, const Layout& layout, const std::string& file) {
    return Plotter(layout, file).plot(panel);
}

}  // namespace skybid::report::latex
