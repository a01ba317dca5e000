#include "host/report/page.hpp"

#include <algorithm>

#include "host/base/format.hpp"
#include "host/base/output_file.hpp"
#include "host/io/run_folder.hpp"
#include "host/report/figures.hpp"
#include "host/report/html.hpp"
#include "host/report/verdict.hpp"

namespace skybid {
namespace {

using report::html::element;
using report::html::table;

constexpr int most_rows = 100;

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
        return (scenario.sweep.empty() ? "" : element("h3", report::with_unit(shown.label, shown.unit))) +
               table(report::table_of_means(results, metric, most_rows, report::Wording::labels));
    };
    html += means(headline);
    if (results.schemes() > 1) {
        html += element("h3", fmt::format("{} of {} less that of each other scheme, paired by market",
                                          results.info().metrics[headline].label,
                                          report::Words(scenario, report::Wording::labels).scheme(results.subject())));
        html += table(report::table_of_comparisons(results, most_rows));
    }
    for (int metric = 0; metric < results.metrics() && !scenario.sweep.empty(); ++metric) {
        html += metric == headline ? "" : means(metric);
    }
    return html;
}

std::string settings(const Results& results) {
    const Scenario& scenario = results.scenario();
    std::vector<Names> schemes{{"Scheme", "Name", "Meaning"}};
    for (const int scheme : scenario.schemes) {
        schemes.push_back({results.info().schemes[scheme].label_or_name(), results.info().schemes[scheme].name,
                           results.info().schemes[scheme].help});
    }
    std::vector<Names> parameters{{"Parameter", "Name", "Value", "Unit", "Meaning"}};
    for (const ParameterInfo& parameter : results.info().parameters) {
        const int key = find_name(scenario.swept_names(), parameter.name);
        parameters.push_back({parameter.label, parameter.name,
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
                   fmt::format("skybid {} took {} on {}, {}. Any back end gives the same numbers. This folder's "
                               "run.json holds the whole scenario, and can stand in its place.",
                               record["version"].text(), format_duration(record["seconds"].number({0, 1e15})),
                               record["machine"]["cpu"].text(), record["machine"]["hardware"].text()),
                   "note");
}

}  // namespace

Names write_report(const Results& results, const std::string& folder) {
    const Scenario& scenario = results.scenario();
    const std::string title = scenario.title.empty() ? results.info().name : scenario.title;
    const std::vector<Plot> plots = report::make_figures(results);
    const bool stops_early = results.record()["precision"].node().is_number();

    std::string html =
        element("p",
                fmt::format("{}: {}{} at {}, seed {}.", results.info().name, stops_early ? "up to " : "",
                            counted(static_cast<double>(scenario.trials), "trial"),
                            scenario.point_count() == 1 ? "one point"
                                                        : fmt::format("each of {} points", scenario.point_count()),
                            scenario.seed),
                "note");
    html += "<div class=\"answer\">\n";
    for (const std::string& sentence : report::verdict(results, report::Wording::labels)) {
        html += element("p", sentence);
    }
    html += "</div>\n";
    for (const Field& warning : results.record()["warnings"].items({0, 10'000})) {
        html += element("p", "Note: " + warning.text(), "note");
    }
    html += element("h2", "Charts") + report::html::charts(plots) + tables(results) + settings(results) +
            provenance(results);

    remove_marked_files(folder + "/figures", ".svg", figure_mark, write_plots(plots, folder + "/figures"));
    write_file(folder + "/report.html", report::html::page(title, html));
    Names notes;
    for (const Plot& plot : plots) {
        for (const std::string& note : plot.notes) {
            const auto is_said = [&](const std::string& line) { return line.ends_with(note); };
            if (std::none_of(notes.begin(), notes.end(), is_said)) {
                notes.push_back(fmt::format("figures/{}.svg: {}", plot.name, note));
            }
        }
    }
    return notes;
}

}  // namespace skybid
