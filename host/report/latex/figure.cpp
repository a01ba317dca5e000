#include "host/report/latex/figure.hpp"

#include <algorithm>
#include <cmath>

#include "host/report/latex/plots.hpp"
#include "host/report/latex/reach.hpp"
#include "host/report/latex/text.hpp"
#include "host/report/marks.hpp"
#include "host/report/styles.hpp"

namespace skybid::report::latex {
namespace {

std::string axis_options(char name, const Axis& axis, double pixels, const std::string& label, double room) {
    Names values;
    Names labels;
    for (const Tick& tick : axis.ticks) {
        values.push_back(fmt::format("{:.12g}", tick.value));
        labels.push_back("{" + escape(tick.label) + "}");
    }
    // Times is narrower than the font that `text_width` allows for.
    return fmt::format(
        "  {0}mode={1}, {0}min={2:.12g}, {0}max={3:.12g}, {0}label={{{4}}},\n  {0}tick={{{5}}}, "
        "{0}ticklabels={{{6}}},\n",
        name, fits_as_logarithmic(axis, pixels) ? "log" : "linear", axis.range.low, axis.range.high,
        escape(fit_text(label, 1.25 * room)), join(values, ","), join(labels, ","));
}

/// What all panels have in common, as the style "panel".
std::string panel_style(const Plot& plot, const Layout& layout) {
    std::string style = fmt::format(
        "  scale only axis, width={}, height={}, anchor=north west, axis lines*=left, tick align=outside,\n"
        "  major tick length=2.5pt, scaled ticks=false, unbounded coords=jump, filter discard warning=false, log "
        "origin=infty,\n"
        "  xlabel near ticks, ylabel near ticks, label style={{inner sep=1.5pt}}, tick label style={{inner "
        "sep=1.5pt}},\n"
        "  title style={{yshift=-5pt, align=center, font=\\footnotesize\\bfseries}},\n",
        points(layout.size.x), points(layout.size.y));
    if (layout.has_turned_labels) {
        style += "  xticklabel style={rotate=40, anchor=north east},\n";
    }
    if (layout.has_cells) {
        style += fmt::format(
            "  clip mode=individual, point meta min={:.12g}, point meta max={:.12g},\n  "
            "colormap={{shades}}{{rgb255=(236,244,252) rgb255=(8,69,148)}},\n",
            layout.shades.low, layout.shades.high);
    } else {
        style += "  ymajorgrids, grid style={black!10},\n";
    }
    if (plot.x_scale.limits || plot.y_scale.limits) {
        style += "  clip marker paths,\n";
    }
    return style;
}

/// It hangs above the first panel, centred on the whole figure.
std::string legend(const Plot& plot, const Layout& layout, const std::string& anchor) {
    const double width = layout.cell().x * layout.columns;
    if (!plot.shade_label.empty()) {
        return fmt::format(
            "\\node[anchor=south, align=center] at {} {{{}\\\\{}~\\tikz\\shade[left color={}, right color={}] (0,0) "
            "rectangle (80pt,6pt);~{}}};\n",
            anchor, escape(fit_text(plot.shade_label, width)), escape(brief_number(layout.shades.low)),
            colour_option(shade_colour(0)), colour_option(shade_colour(1)), escape(brief_number(layout.shades.high)));
    }
    std::string entries;
    double widest = 0;
    const std::vector<const Layer*> named = legend_of(plot);
    for (const Layer* layer : named) {
        const std::string label = fit_text(layer->label, 0.7 * width);
        widest = max(widest, text_width(label));
        entries +=
            fmt::format("\\addlegendimage{{{}}}\\addlegendentry{{{{{}}}}}\n", style_options(*layer), escape(label));
    }
    if (named.empty()) {
        return "";
    }
    const int rows = divide_up(count_of(named), max(static_cast<int>(width / (0.92 * widest + 46)), 1));
    return fmt::format(
        "\\begin{{axis}}[hide axis, scale only axis, width=1pt, height=1pt, xmin=0, xmax=1, ymin=0, ymax=1, "
        "at={{{}}},\n"
        "  legend columns={}, legend cell align=left, legend style={{draw=none, inner sep=1pt, /tikz/every even "
        "column/.append style={{column sep=5pt}}, at={{(0,0)}}, "
        "anchor=south}}]\n{}\\end{{axis}}\n",
        anchor, divide_up(count_of(named), rows), entries);
}

std::string title_of(const Panel& panel, const Layout& layout) {
    Names lines = layout.title_of(panel);
    std::transform(lines.begin(), lines.end(), lines.begin(), [](const std::string& line) { return escape(line); });
    return join(lines, "\\\\");
}

std::string caption_of(const Plot& plot) {
    const std::string title = excerpt(plot.title, 400);
    const bool ends_sentence = title.ends_with('.') || title.ends_with('?') || title.ends_with('!');
    return escape(
        trim(fmt::format("{}{} {} {}", title, ends_sentence ? "" : ".", plot.caption, join(plot.notes, " "))));
}

}  // namespace

std::map<std::string, std::string> figure_files(Plot plot, const RunName& run) {
    if (plot.width == Width::free) {
        plot.width = plot.panels.size() > 1 ? Width::two_columns : Width::one_column;
    }
    const Layout layout(plot);
    const Pixel cell = layout.cell();
    const std::string axes = axis_options('x', layout.x, layout.size.x, plot.x_label, layout.size.x) +
                             axis_options('y', layout.y, layout.size.y, plot.y_label, layout.y_label_room());
    std::map<std::string, std::string> files;
    std::string picture = legend(plot, layout, fmt::format("({},0pt)", points(cell.x * layout.columns / 2)));
    for (int i = 0; i < count_of(plot.panels); ++i) {
        const std::string file = plot.name + (plot.panels.size() > 1 ? fmt::format("-{}.dat", i + 1) : ".dat");
        const PanelPlots plots = plot_panel(plot.panels[i], layout, file);
        files[file] = run.data_file(plots.table);
        const int row = i / layout.columns;
        picture += fmt::format("\\begin{{axis}}[panel, at={{({},{})}}, title={{{}}},\n{}]\n",
                               points(i % layout.columns * cell.x + layout.left), points(-row * cell.y - layout.above),
                               title_of(plot.panels[i], layout), axes);
        if (is_defined(plot.marked_y) && layout.y.share(plot.marked_y) >= 0 && layout.y.share(plot.marked_y) <= 1) {
            picture += fmt::format(
                "\\draw[black!50, densely dashed] (axis description cs:0,{0:.4f}) -- (axis description "
                "cs:1,{0:.4f});\n",
                layout.y.share(plot.marked_y));
        }
        picture += plots.commands + "\\end{axis}\n";
    }
    const std::string first_file = plot.name + (plot.panels.size() > 1 ? "-1.dat" : ".dat");
    const char* kind = plot.width == Width::one_column ? "figure" : "figure*";
    files[plot.name + ".tex"] = file_of(
        run.find_data(first_file) + fmt::format("\\begin{{{}}}[tp]\n\\centering\\footnotesize\n", kind) +
        fmt::format("\\pgfplotsset{{compat=1.16, panel/.style={{\n{}}}}}%\n", panel_style(plot, layout)) +
        fmt::format("\\begin{{tikzpicture}}\n{}\\end{{tikzpicture}}\n", picture) +
        fmt::format("\\caption[]{{{}}}\n{}\n\\end{{{}}}\n", caption_of(plot), run.labels("fig", plot.name), kind));
    return files;
}

}  // namespace skybid::report::latex
