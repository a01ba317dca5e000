#include "host/io/result_tables.hpp"

#include "host/base/format.hpp"
#include "host/stats/intervals.hpp"

namespace skybid {
namespace {

/// The rows of one point.
struct PointRows {
    Columns columns;
    Totals totals;
    std::vector<int> point;

    void add_summary(Table& table) const {
        for (int slot = 0; slot < columns.schemes; ++slot) {
            for (int metric = 0; metric < columns.metrics; ++metric) {
                const Moments& moments = totals.columns[columns.metric(slot, metric)];
                const Sketch& sketch = totals.sketches[columns.metric(slot, metric)];
                const auto within = [&](double value) {
                    return moments.count > 0 ? clamp(value, moments.least, moments.greatest) : undefined;
                };
                const double half = half_width(moments);
                table.add_row(
                    point, {slot, metric},
                    {static_cast<double>(moments.count), moments.average(), moments.deviation(), moments.mean - half,
                     moments.mean + half, within(moments.least), within(sketch.quantile(0.05)),
                     within(sketch.quantile(0.5)), within(sketch.quantile(0.95)), within(moments.greatest)});
            }
        }
    }

    void add_comparisons(Table& table) const {
        for (int metric = 0; metric < columns.metrics; ++metric) {
            for (int slot = 0; slot < columns.schemes; ++slot) {
                if (slot == columns.subject) {
                    continue;
                }
                const Moments& difference = totals.columns[columns.difference(slot, metric)];
                const Moments& baseline = totals.columns[columns.difference(slot, metric) + 1];
                const double half = half_width(difference);
                table.add_row(point, {metric, columns.subject, slot},
                              {static_cast<double>(difference.count), difference.average(), difference.mean - half,
                               difference.mean + half, ratio(difference.average(), std::abs(baseline.mean))});
            }
        }
    }

    void add_series(Table& table) const {
        for (int slot = 0; slot < columns.schemes; ++slot) {
            for (int series = 0; series < columns.series; ++series) {
                for (int step = 0; step < columns.steps; ++step) {
                    if (const Moments& moments = totals.columns[columns.step(slot, series, step)]; moments.count > 0) {
                        const double half = half_width(moments);
                        table.add_row(
                            point, {slot, series},
                            {static_cast<double>(step), moments.mean, moments.mean - half, moments.mean + half});
                    }
                }
            }
        }
    }
};

}  // namespace

Table make_table(std::string name, const Scenario& scenario, const std::vector<Table::Key>& keys,
                 std::string_view numbers) {
    Table table{std::move(name), {}, {}};
    for (const SweptKey& swept : scenario.sweep) {
        table.keys.push_back({swept.parameter->name, {}});
        for (const Node& value : swept.values) {
            table.keys.back().labels.push_back(display(*swept.parameter, value));
        }
    }
    table.keys.insert(table.keys.end(), keys.begin(), keys.end());
    for (const std::string& column : split(numbers, ',')) {
        table.numbers.push_back({column});
    }
    return table;
}

int point_of_row(const Scenario& scenario, const Table& table, std::size_t row) {
    int point = 0;
    for (const Table::Key& swept : std::span(table.keys).first(scenario.sweep.size())) {
        point = point * count_of(swept.labels) + swept.codes[row];
    }
    return point;
}

Names scheme_labels(const Scenario& scenario) {
    Names names;
    for (int slot = 0; slot < count_of(scenario.schemes); ++slot) {
        names.push_back(scenario.scheme_name(slot));
    }
    return names;
}

ResultTables::ResultTables(const Scenario& scenario) {
    const Table::Key scheme{"scheme", scheme_labels(scenario)};
    const Table::Key metric{"metric", names_of(scenario.info().metrics)};
    summary = make_table("summary", scenario, {scheme, metric}, "trials,mean,std,ci_low,ci_high,min,p05,p50,p95,max");
    comparisons = make_table("comparisons", scenario, {metric, scheme, {"baseline", scheme.labels}},
                             "trials,difference,ci_low,ci_high,relative");
    series = make_table("series", scenario, {scheme, {"series", names_of(scenario.info().series)}},
                        "step,mean,ci_low,ci_high");
}

ResultTables::ResultTables(const Job& job, const Progress& progress, const StopFlag* stop)
    : ResultTables(job.scenario) {
    for (int point = 0; point < progress.size(); ++point) {
        check_stop(stop);
        const PointRows rows{job.points[point].columns, progress.totals(point), job.scenario.coordinates(point)};
        rows.add_summary(summary);
        rows.add_comparisons(comparisons);
        rows.add_series(series);
    }
}

Names undefined_trial_notes(const Job& job, const Table& summary, double trials) {
    const ModelInfo& info = job.scenario.info();
    const int headline = headline_index(info);
    const std::vector<int>& slots = summary.key("scheme").codes;
    const std::vector<int>& metrics = summary.key("metric").codes;
    const std::vector<double>& defined = summary.values("trials");
    Names notes;
    for (int slot = 0; slot < count_of(job.scenario.schemes); ++slot) {
        double lacking = trials;
        for (std::size_t row = 0; row < summary.rows(); ++row) {
            lacking -= slots[row] == slot && metrics[row] == headline ? defined[row] : 0;
        }
        if (lacking > 0) {
            notes.push_back(fmt::format("{} has no {} in {} of {}, which its means leave out: {}",
                                        job.scenario.scheme_name(slot), info.headline, format_count(lacking),
                                        counted(trials, "trial"), info.undefined_reason));
        }
    }
    return notes;
}

}  // namespace skybid
