#include "host/report/figures.hpp"

#include <map>

#include "host/report/data_map.hpp"
#include "host/report/figure_maker.hpp"

namespace skybid::report {
namespace {

bool has_series(const Results& results, int series) {
    for (int point = 0; point < results.scenario().point_count(); ++point) {
        for (int slot = 0; slot < results.schemes(); ++slot) {
            if (!results.series(point, slot, series).empty()) {
                return true;
            }
        }
    }
    return false;
}

std::vector<FigureRequest> default_requests(const Results& results) {
    const ModelInfo& info = results.info();
    std::vector<FigureRequest> requests{{.metric = info.headline}};
    for (int metric = 0; metric < results.metrics(); ++metric) {
        if (info.metrics[metric].name != info.headline) {
            requests.push_back({.metric = info.metrics[metric].name});
        }
    }
    for (int series = 0; series < count_of(info.series); ++series) {
        if (has_series(results, series)) {
            requests.push_back({.series = info.series[series].name});
        }
    }
    return requests;
}

}  // namespace

Plot make_figure(const Results& results, const Field& request) {
    const Scenario& scenario = results.scenario();
    const FigureRequest checked = read_figure(results.info(), request);
    const auto require_among = [&](std::string_view key, const Names& names, const char* what) {
        if (const auto given = request.find(key); given && find_name(names, given->text()) == none) {
            given->reject(fmt::format("is not among this run's {}{}", what, names.empty() ? "" : ": " + join(names)));
        }
    };
    Names metrics = names_of(results.info().metrics);
    metrics.resize(results.metrics());
    require_among("metric", metrics, "metrics");
    require_among("x", scenario.swept_names(), "swept keys");
    require_among("y", scenario.swept_names(), "swept keys");
    require_among("average_over", scenario.swept_names(), "swept keys");
    require_among("relative_to", scheme_labels(scenario), "schemes");
    for (const std::string& scheme : checked.schemes) {
        if (find_name(scheme_labels(scenario), scheme) == none) {
            request["schemes"].reject(fmt::format("names {}, which is not among this run's schemes", scheme));
        }
    }
    return draw_figure(results, checked);
}

std::vector<Plot> make_figures(const Results& results) {
    const std::vector<FigureRequest>& asked = results.scenario().figures;
    std::vector<Plot> plots;
    std::map<std::string, int> uses;
    for (const FigureRequest& request : asked.empty() ? default_requests(results) : asked) {
        Plot& plot = plots.emplace_back(draw_figure(results, request));
        if (const int use = ++uses[plot.name]; use > 1) {
            plot.name += fmt::format("_{}", use);
        }
    }
    if (const auto sketch = results.record().find("data_sketch")) {
        plots.push_back(data_map(*sketch));
    }
    return plots;
}

}  // namespace skybid::report
