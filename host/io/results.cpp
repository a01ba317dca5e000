#include "host/io/results.hpp"

#include <filesystem>

#include "host/base/json.hpp"
#include "host/io/recorded_model.hpp"
#include "host/io/scenario_file.hpp"
#include "host/io/table_file.hpp"

namespace skybid {
namespace {

struct TableRow {
    const Table& table;
    std::size_t index;

    [[nodiscard]] int code(std::string_view key) const { return table.key(key).codes[index]; }
    [[nodiscard]] double value(std::string_view column) const { return table.values(column)[index]; }
    [[nodiscard]] Estimate estimate(std::string_view column) const {
        return {0, value(column), (value("ci_high") - value("ci_low")) / 2};
    }
};

template <class Use>
void for_each_row(const Scenario& scenario, const Table& table, Use use) {
    for (std::size_t index = 0; index < table.rows(); ++index) {
        use(point_of_row(scenario, table, index), TableRow{table, index});
    }
}

Results read_tables(const Models& models, Document record, const std::function<InputName(const std::string&)>& file) {
    check_format(Field(record), 1);
    static_cast<void>(Field(record)["scenario"]["schemes"]);
    const Document recorded = recorded_scenario(record);
    const auto model = RecordedModel::of(models, Field(record));
    Scenario scenario = read_scenario({model}, Field(recorded));
    ResultTables tables(scenario);
    const Names needed{"trials", "mean", "difference", "step", "ci_low", "ci_high", "p05", "p50", "p95"};
    const auto read = [&](Table& table) {
        std::erase_if(table.numbers,
                      [&](const Table::Numbers& column) { return find_name(needed, column.name) == none; });
        read_table(table, file(table.name + ".csv"));
    };
    read(tables.summary);
    if (tables.summary.rows() == 0) {
        reject("{} has no rows; run the scenario again to write it", file("summary.csv").path);
    }
    read(tables.comparisons);
    if (!scenario.info().series.empty()) {
        read(tables.series);
    }
    return {std::move(scenario), std::move(record), tables};
}

}  // namespace

Results::Results(Scenario scenario, Document record, const ResultTables& tables)
    : record_(std::move(record)), scenario_(std::move(scenario)) {
    means_.resize(place(scenario_.point_count(), 0, 0));
    quantiles_.resize(means_.size());
    differences_.resize(means_.size());
    series_.resize(static_cast<std::size_t>(scenario_.point_count()) * schemes() * info().series.size());
    for_each_row(scenario_, tables.summary, [&](int point, const TableRow& row) {
        Estimate& estimate = means_[place(point, row.code("scheme"), row.code("metric"))] = row.estimate("mean");
        estimate.trials = row.value("trials");
        quantiles_[place(point, row.code("scheme"), row.code("metric"))] = {row.value("p05"), row.value("p50"),
                                                                            row.value("p95")};
        metrics_ = max(metrics_, row.code("metric") + 1);
    });
    for_each_row(scenario_, tables.comparisons, [&](int point, const TableRow& row) {
        differences_[place(point, row.code("baseline"), row.code("metric"))] = row.estimate("difference");
    });
    for_each_row(scenario_, tables.series, [&](int point, const TableRow& row) {
        const std::size_t curve = static_cast<std::size_t>(point) * schemes() + row.code("scheme");
        std::vector<Estimate>& steps = series_[curve * info().series.size() + row.code("series")];
        const double step = row.value("step");
        if (!(step >= count_of(steps) && step <= 1e6)) {
            reject("series.csv: in row {}, step = {} is out of order", row.index + 1, step);
        }
        steps.resize(static_cast<std::size_t>(step));
        steps.push_back(row.estimate("mean"));
    });
}

Results read_results(const Models& models, const std::string& folder) {
    if (std::error_code unreadable; !std::filesystem::exists(folder + "/run.json", unreadable)) {
        reject("{} holds no finished run: it has no run.json; give the folder that `skybid run` named", folder);
    }
    return read_tables(models, read_json_file(folder + "/run.json"),
                       [&](const std::string& name) { return InputName{folder + "/" + name}; });
}

Results read_results(const Models& models, const std::map<std::string, std::string>& files) {
    return read_tables(models, parse_json(files.at("run.json"), "run.json"), [&](const std::string& name) {
        return InputName{name, &files.at(name)};
    });
}

}  // namespace skybid
