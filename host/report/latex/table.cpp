#include "host/report/latex/table.hpp"

#include <cmath>
#include <numeric>

#include "host/base/format.hpp"
#include "host/report/latex/text.hpp"
#include "host/report/layout.hpp"
#include "host/report/standings.hpp"
#include "host/report/verdict.hpp"
#include "host/report/words.hpp"

namespace skybid::report::latex {
namespace {

constexpr int rows_on_a_page = 45;
constexpr int most_points = 180;

struct Cell {
    std::string text;
    bool is_bold = false;
};

using Grid = std::vector<std::vector<Cell>>;

/// Headings first. Without a sweep, a row is a scheme.
Grid grid_of(const Results& results, int metric) {
    const Scenario& scenario = results.scenario();
    const Words words(scenario, Wording::labels);
    const Standings standings(results, metric);
    const auto cells_of = [](const Names& texts) {
        std::vector<Cell> cells;
        for (const std::string& text : texts) {
            cells.push_back({fit_text(text, 190)});
        }
        return cells;
    };
    const auto mean = [&](int point, int slot) {
        return Cell{rounded_estimate(results.mean(point, slot, metric)), standings.clear_winner(point) == slot};
    };
    Grid grid{cells_of(scenario.sweep.empty() ? Names{"Scheme", "Mean"} : words.key_headings())};
    for (int slot = 0; slot < results.schemes(); ++slot) {
        const Cell name = cells_of({words.scheme(slot)})[0];
        if (scenario.sweep.empty()) {
            grid.push_back({name, mean(0, slot)});
        } else {
            grid[0].push_back(name);
        }
    }
    for (int point = 0; point < min(scenario.point_count(), most_points) && !scenario.sweep.empty(); ++point) {
        grid.push_back(cells_of(words.values(point)));
        for (int slot = 0; slot < results.schemes(); ++slot) {
            grid.back().push_back(mean(point, slot));
        }
    }
    return grid;
}

/// In pixels, with the gap to the next.
std::vector<double> column_widths(const Grid& grid) {
    std::vector<double> widths(grid[0].size());
    for (const std::vector<Cell>& cells : grid) {
        for (int column = 0; column < count_of(cells); ++column) {
            widths[column] = max(widths[column], 0.95 * text_width(cells[column].text) + 16);
        }
    }
    return widths;
}

std::string tabular(const Grid& grid, const std::vector<int>& columns, int keys, Interval<int> rows) {
    const auto line = [&](int row) {
        Names cells;
        for (const int column : columns) {
            const Cell& cell = grid[row][column];
            cells.push_back(cell.is_bold ? "\\textbf{\\boldmath " + escape(cell.text) + "}" : escape(cell.text));
        }
        return join(cells, " & ") + " \\\\\n";
    };
    std::string text = fmt::format("\\begin{{tabular}}{{@{{}}{}{}@{{}}}}\n\\toprule\n{}\\midrule\n",
                                   std::string(keys, 'l'), std::string(columns.size() - keys, 'r'), line(0));
    for (int row = rows.low; row < rows.high; ++row) {
        text += line(row);
    }
    return text + "\\bottomrule\n\\end{tabular}\n";
}

/// The keys' columns, with as many of the others as fit a page.
std::vector<std::vector<int>> column_groups(const std::vector<double>& widths, int keys) {
    std::vector<int> first(keys);
    std::iota(first.begin(), first.end(), 0);
    std::vector<std::vector<int>> groups;
    double used = infinity;
    for (int column = keys; column < count_of(widths); ++column) {
        if (used + widths[column] > page_pixels) {
            groups.push_back(first);
            used = std::accumulate(widths.begin(), widths.begin() + keys, 0.0);
        }
        groups.back().push_back(column);
        used += widths[column];
    }
    return groups;
}

std::string table_caption(const Results& results, int metric) {
    const int points = results.scenario().point_count();
    std::string caption =
        Words(results.scenario(), Wording::labels).metric_heading(metric) + ": means ± 95% intervals.";
    if (results.schemes() > 1 && results.info().metrics[metric].better != Better::neither) {
        caption += fmt::format(" The best scheme{} is bold where its lead is resolved.",
                               Standings(results, metric).benchmarks.empty() ? "" : ", benchmarks aside,");
    }
    for (const std::string& sentence : describe_deficits(results, metric, Wording::labels)) {
        caption += " " + sentence;
    }
    return escape(points > most_points
                      ? caption + fmt::format(" These are the first {} of {} points.", most_points, points)
                      : caption);
}

}  // namespace

std::string rounded_estimate(const Estimate& estimate) {
    if (!is_defined(estimate.mean)) {
        return "n/a";
    }
    std::string text = format_estimate(estimate.mean, estimate.half_width);
    if (estimate.half_width >= 10 && estimate.half_width > 1e-9 * std::abs(estimate.mean) &&
        std::abs(estimate.mean) < 1e12) {
        const double unit = std::pow(10, std::floor(std::log10(estimate.half_width)) - 1);
        const auto rounded = [&](double value) { return format_count(unit * std::round(std::abs(value) / unit)); };
        text = fmt::format("{}{} ± {}", estimate.mean < 0 ? "-" : "", rounded(estimate.mean),
                           rounded(estimate.half_width));
    }
    return text.starts_with('-') ? "\u2212" + text.substr(1) : text;
}

std::string tables_of(const Results& results, int metric, const RunName& run) {
    const Grid grid = grid_of(results, metric);
    const std::vector<double> widths = column_widths(grid);
    const int keys = max(count_of(results.scenario().sweep), 1);
    const char* kind = std::accumulate(widths.begin(), widths.end(), 0.0) <= column_pixels ? "table" : "table*";
    std::string text;
    for (int first = 1; first < count_of(grid); first += rows_on_a_page) {
        for (const std::vector<int>& columns : column_groups(widths, keys)) {
            const std::string heading =
                text.empty()
                    ? fmt::format("\\caption[]{{{}}}\n{}", table_caption(results, metric),
                                  run.labels("tab", results.info().metrics[metric].name))
                    : fmt::format("\\caption[]{{{}, continued.}}", escape(results.info().metrics[metric].label));
            text += fmt::format(
                "\\begin{{{0}}}[tp]\n{1}\n\\smallskip\\centering\\footnotesize\\setlength{{\\tabcolsep}}{{4pt}}\n{2}"
                "\\end{{{0}}}"
                "\n",
                kind, heading, tabular(grid, columns, keys, {first, min(first + rows_on_a_page, count_of(grid))}));
        }
    }
    return file_of(text);
}

}  // namespace skybid::report::latex
