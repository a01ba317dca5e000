#include "host/report/page.hpp"

#include "host/base/format.hpp"
#include "host/base/output_file.hpp"
#include "host/io/run_folder.hpp"
#include "host/report/canvas.hpp"
#include "host/report/figures.hpp"
#include "host/report/verdict.hpp"

namespace skybid {
namespace {

using report::escape;

constexpr int most_rows = 100;

// The policy forbids scripts and every request, whatever a title holds.
constexpr std::string_view head = R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
<link rel="icon" href="data:,">
<style>
body { font: 15px/1.5 Helvetica, Arial, sans-serif; color: #1a1a1a; background: #fff; max-width: 1080px; margin: 2em auto; padding: 0 1em; }
h1 { font-size: 1.6em; line-height: 1.2; margin-bottom: .2em; }
h1, h3, p, pre, .settings td { overflow-wrap: anywhere; }
h2 { font-size: 1.2em; margin-top: 2em; border-bottom: 1px solid #ccc; }
h3 { font-size: 1em; margin: 1em 0 .3em; }
h2, h3 { break-after: avoid; }
.answer { border-left: 4px solid #0072b2; background: #f2f7fb; padding: .4em 1em; font-size: 1.05em; }
.answer p { margin: .4em 0; }
.note, figcaption { color: #555; font-size: .9em; }
.figures { display: flex; flex-wrap: wrap; gap: .5em 2em; }
figure { margin: 0; flex: 1 1 480px; max-width: 100%; break-inside: avoid; }
figure.wide { flex-basis: 100%; }
svg { max-width: 100%; height: auto; }
.scroll { overflow-x: auto; }
table { border-collapse: collapse; font-size: .9em; font-variant-numeric: tabular-nums; }
th, td { padding: .2em .7em; text-align: right; white-space: nowrap; border-bottom: 1px solid #e4e4e4; }
th { border-bottom-color: #444; }
th:first-child, td:first-child, .settings th, .settings td { text-align: left; }
.settings td + td { white-space: normal; min-width: 9em; }
tr { break-inside: avoid; }
pre { background: #f5f5f5; padding: .7em; white-space: pre-wrap; }
@media print { body { font-size: 10pt; margin: 0; } figure { flex-basis: 45%; } table { font-size: 7.5pt; } th, td { padding: .15em .4em; } .scroll { overflow: visible; } }
</style>
)";

std::string element(std::string_view tag, std::string_view text, std::string_view style = "") {
    return fmt::format("<{0}{1}>{2}</{0}>\n", tag, style.empty() ? "" : fmt::format(" class=\"{}\"", style),
                       escape(text));
}

std::string table(const std::vector<Names>& rows, std::string_view style = "numbers") {
    std::string html = fmt::format("<div class=\"scroll\"><table class=\"{}\">\n", style);
    for (const Names& cells : rows) {
        const bool heading = &cells == rows.data();
        html += heading ? "<thead><tr>" : "<tr>";
        for (const std::string& cell : cells) {
            html += fmt::format("<{0}>{1}</{0}>", heading ? "th" : "td", escape(cell));
        }
        html += heading ? "</tr></thead>\n" : "</tr>\n";
    }
    return html + "</table></div>\n";
}

std::string charts(const std::vector<Plot>& plots) {
    std::string html = "<h2>Charts</h2>\n<div class=\"figures\">\n";
    for (const Plot& plot : plots) {
        html += fmt::format("<figure{}>\n{}{}{}</figure>\n", plot.panels.size() > 1 ? " class=\"wide\"" : "",
                            element("h3", plot.title), render_svg(plot),
                            element("figcaption", fmt::format("{} File: figures/{}.svg", plot.caption, plot.name)));
    }
    return html + "</div>\n";
}

std::string tables(const Results& results) {
    const Scenario& scenario = results.scenario();
    const int headline = headline_index(results.info());
    std::string html = "<h2>Tables</h2>\n";
    html +=
        element("p",
                scenario.point_count() > most_rows
                    ? fmt::format("Means ± 95% intervals, for the first {} points; summary.csv holds all.", most_rows)
                    : "Means ± 95% intervals.",
                "note");
    const auto means = [&](int metric) {
        const Quantity& shown = results.info().metrics[metric];
        return (scenario.sweep.empty() ? "" : element("h3", report::axis_label(shown.name, shown.unit))) +
               table(report::table_of_means(results, metric, most_rows));
    };
    html += means(headline);
    if (results.schemes() > 1) {
        html += element("h3", fmt::format("{} of {} less that of each other scheme, paired by market",
                                          results.info().headline, scenario.scheme_name(results.subject())));
        html += table(report::table_of_comparisons(results, most_rows));
    }
    for (int metric = 0; metric < results.metrics() && !scenario.sweep.empty(); ++metric) {
        html += metric == headline ? "" : means(metric);
    }
    return html;
}

std::string settings(const Results& results) {
    const Scenario& scenario = results.scenario();
    std::vector<Names> schemes{{"scheme", "meaning"}};
    for (const int scheme : scenario.schemes) {
        schemes.push_back({results.info().schemes[scheme].name, results.info().schemes[scheme].help});
    }
    std::vector<Names> parameters{{"parameter", "value", "unit", "meaning"}};
    for (const ParameterInfo& parameter : results.info().parameters) {
        const int key = find_name(scenario.swept_names(), parameter.name);
        parameters.push_back({parameter.name,
                              key == none ? display(parameter, scenario.parameters.at(parameter.name))
                                          : "swept: " + excerpt(to_json(scenario.sweep[key].values), 400),
                              parameter.unit, parameter.help});
    }
    std::string html = "<h2>Settings</h2>\n" + table(schemes, "settings") + "<p></p>\n" + table(parameters, "settings");
    if (const auto summary = results.record().find("data_summary")) {
        html += element("p", "Data: " + summary->text());
    }
    return html + element("p", "The model follows " + results.info().citation, "note");
}

std::string provenance(const Results& results) {
    const Field record = results.record();
    return "<h2>To repeat this run</h2>\n" + element("pre", record["command"].text()) +
           element("p",
                   fmt::format("skybid {} took {} on {}, {}. Any back end gives the same numbers.",
                               record["version"].text(), format_duration(record["seconds"].number({0, 1e15})),
                               record["machine"]["cpu"].text(), record["machine"]["hardware"].text()),
                   "note");
}

}  // namespace

void write_report(const Results& results, const std::string& folder) {
    const Scenario& scenario = results.scenario();
    const std::string title = scenario.title.empty() ? results.info().name : scenario.title;
    const std::vector<Plot> plots = report::make_figures(results);
    const bool stops_early = results.record()["precision"].node().is_number();

    std::string html = std::string(head) + element("title", title) + "</head>\n<body>\n" + element("h1", title);
    html += element("p",
                    fmt::format("{}: {}{} at {}, seed {}.", results.info().name, stops_early ? "up to " : "",
                                counted(static_cast<double>(scenario.trials), "trial"),
                                scenario.point_count() == 1 ? "one point"
                                                            : fmt::format("each of {} points", scenario.point_count()),
                                scenario.seed),
                    "note");
    html += "<div class=\"answer\">\n";
    for (const std::string& sentence : report::verdict(results)) {
        html += element("p", sentence);
    }
    html += "</div>\n";
    for (const Field& warning : results.record()["warnings"].items({0, 10'000})) {
        html += element("p", "Note: " + warning.text(), "note");
    }
    html += charts(plots) + tables(results) + settings(results) + provenance(results) + "</body>\n</html>\n";

    remove_marked_files(folder + "/figures", ".svg", figure_mark, write_plots(plots, folder + "/figures"));
    write_file(folder + "/report.html", html);
}

}  // namespace skybid
