#include "host/io/result_tables.hpp"

#include "host/base/format.hpp"
#include "host/base/output_file.hpp"
#include "host/io/csv.hpp"
#include "host/stats/intervals.hpp"

namespace skybid {
namespace {

CsvLine& add_interval(CsvLine& line, const Moments& moments) {
    const double half = half_width(moments);
    return line.numbers({moments.mean - half, moments.mean + half});
}

/// The rows of one point.
struct PointRows {
    const Scenario& scenario;
    Columns columns;
    Totals totals;
    CsvLine start;

    void write_summary(OutputFile& file) const {
        for (int slot = 0; slot < columns.schemes; ++slot) {
            for (int metric = 0; metric < columns.metrics; ++metric) {
                const Moments& moments = totals.columns[columns.metric(slot, metric)];
                const Sketch& sketch = totals.sketches[columns.metric(slot, metric)];
                const auto within = [&](double value) {
                    return moments.count > 0 ? clamp(value, moments.least, moments.greatest) : undefined;
                };
                CsvLine line = start;
                line.text(scenario.scheme_name(slot)).text(scenario.info().metrics[metric].name);
                line.numbers({static_cast<double>(moments.count), moments.average(), moments.deviation()});
                add_interval(line, moments).number(within(moments.least));
                line.numbers({within(sketch.quantile(0.05)), within(sketch.quantile(0.5)),
                              within(sketch.quantile(0.95)), within(moments.greatest)});
                file.write(line.end());
            }
        }
    }

    void write_comparisons(OutputFile& file) const {
        for (int metric = 0; metric < columns.metrics; ++metric) {
            for (int slot = 0; slot < columns.schemes; ++slot) {
                if (slot == columns.subject) {
                    continue;
                }
                const Moments& difference = totals.columns[columns.difference(slot, metric)];
                const Moments& baseline = totals.columns[columns.difference(slot, metric) + 1];
                CsvLine line = start;
                line.texts({scenario.info().metrics[metric].name, scenario.scheme_name(columns.subject),
                            scenario.scheme_name(slot)});
                line.numbers({static_cast<double>(difference.count), difference.average()});
                file.write(
                    add_interval(line, difference).number(ratio(difference.average(), std::abs(baseline.mean))).end());
            }
        }
    }

    void write_series(OutputFile& file) const {
        for (int slot = 0; slot < columns.schemes; ++slot) {
            for (int series = 0; series < columns.series; ++series) {
                for (int step = 0; step < columns.steps; ++step) {
                    if (const Moments& moments = totals.columns[columns.step(slot, series, step)]; moments.count > 0) {
                        CsvLine line = start;
                        line.text(scenario.scheme_name(slot))
                            .text(scenario.info().series[series].name)
                            .number(step)
                            .number(moments.mean);
                        file.write(add_interval(line, moments).end());
                    }
                }
            }
        }
    }
};

}  // namespace

void write_result_tables(const Job& job, const Progress& progress, const std::string& folder) {
    const Scenario& scenario = job.scenario;
    const auto header = [&](const char* names) {
        return CsvLine().texts(scenario.swept_names()).texts(split(names, ',')).end();
    };
    OutputFile summary(folder + "/summary.csv");
    OutputFile comparisons(folder + "/comparisons.csv");
    OutputFile series(folder + "/series.csv");
    summary.write(header("scheme,metric,trials,mean,std,ci_low,ci_high,min,p05,p50,p95,max"));
    comparisons.write(header("metric,scheme,baseline,trials,difference,ci_low,ci_high,relative"));
    series.write(header("scheme,series,step,mean,ci_low,ci_high"));
    for (int point = 0; point < count_of(progress); ++point) {
        const PointRows rows{scenario, job.points[point].columns, progress[point].totals(),
                             CsvLine().texts(scenario.labels(point))};
        rows.write_summary(summary);
        rows.write_comparisons(comparisons);
        rows.write_series(series);
    }
    if (!scenario.info().series.empty()) {
        series.commit();
    }
    comparisons.commit();
    summary.commit();
}

Names undefined_trial_notes(const Job& job, const Progress& progress) {
    const ModelInfo& info = job.scenario.info();
    const int headline = headline_index(info);
    Names notes;
    for (int slot = 0; slot < count_of(job.scenario.schemes); ++slot) {
        double trials = 0;
        double lacking = 0;
        for (int point = 0; point < count_of(progress); ++point) {
            for (const Totals* part : {&progress[point].whole, &progress[point].tail}) {
                trials += static_cast<double>(part->trials);
                lacking += static_cast<double>(
                    part->trials == 0
                        ? 0
                        : part->trials - part->columns[job.points[point].columns.metric(slot, headline)].count);
            }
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
