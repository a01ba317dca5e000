#include "host/io/results.hpp"

#include <filesystem>
#include <map>
#include <optional>

#include "host/io/csv.hpp"
#include "host/io/input_text.hpp"
#include "host/io/scenario_file.hpp"

namespace skybid {
namespace {

/// One row of a result table, read by column name.
struct TableRow {
    const std::string& path;
    const Names& header;
    Cells cells;
    long line;

    [[nodiscard]] const std::string& cell(std::string_view column) const {
        const int index = find_name(header, column);
        if (index == none || index >= count_of(cells)) {
            reject("{}:{}: the column {} is missing", path, line, column);
        }
        return cells[index];
    }

    [[nodiscard]] double number(std::string_view column) const {
        const std::string& text = cell(column);
        const std::optional<double> value = text.empty() ? undefined : parse_number(text);
        if (!value) {
            reject("{}:{}: {} = {} is not a number", path, line, column, excerpt(text));
        }
        return *value;
    }

    [[nodiscard]] int choice(std::string_view column, const Names& names) const {
        const int index = find_name(names, cell(column));
        if (index == none) {
            reject("{}:{}: {} = {} is not in run.json; {}", path, line, column, excerpt(cell(column)),
                   suggest(cell(column), names));
        }
        return index;
    }

    [[nodiscard]] Estimate estimate(std::string_view column) const {
        return {0, number(column), (number("ci_high") - number("ci_low")) / 2};
    }
};

template <class Use>
void read_table(const Scenario& scenario, const std::string& path, Use use) {
    std::vector<std::map<std::string, int>> places(scenario.sweep.size());
    for (int key = 0; key < count_of(places); ++key) {
        for (const Node& value : scenario.sweep[key].values) {
            places[key].emplace(display(*scenario.sweep[key].parameter, value), count_of(places[key]));
        }
    }
    Names header;
    CsvSplitter splitter(path, ',', [&](Cells cells, long line) {
        if (header.empty()) {
            header.assign(cells.begin(), cells.end());
            return;
        }
        const TableRow row{path, header, cells, line};
        int point = 0;
        for (int key = 0; key < count_of(places); ++key) {
            const std::string& name = scenario.sweep[key].parameter->name;
            const auto place = places[key].find(row.cell(name));
            if (place == places[key].end()) {
                reject("{}:{}: {} = {} is not in run.json's sweep", path, line, name, excerpt(row.cell(name)));
            }
            point = point * count_of(places[key]) + place->second;
        }
        use(point, row);
    });
    InputText input(path, ~u64{0});
    for (std::string_view piece; !(piece = input.next()).empty();) {
        splitter.feed(piece);
    }
    splitter.finish();
}

Document read_record(const std::string& folder) {
    if (std::error_code unreadable; !std::filesystem::exists(folder + "/run.json", unreadable)) {
        reject("{} holds no finished run: it has no run.json; give the folder that `skybid run` named", folder);
    }
    Document record = read_json_file(folder + "/run.json");
    check_format(Field(record), 1);
    static_cast<void>(Field(record)["scenario"]["schemes"]);
    return record;
}

}  // namespace

Results::Results(const Models& models, const std::string& folder)
    : record_(read_record(folder)), scenario_(read_scenario(models, record()["scenario"])) {
    Names scheme_names;
    for (int slot = 0; slot < schemes(); ++slot) {
        scheme_names.push_back(scenario_.scheme_name(slot));
    }
    const Names metric_names = names_of(info().metrics);
    const Names series_names = names_of(info().series);
    means_.resize(place(scenario_.point_count(), 0, 0));
    differences_.resize(means_.size());
    series_.resize(scenario_.point_count() * scheme_names.size() * series_names.size());

    read_table(scenario_, folder + "/summary.csv", [&](int point, const TableRow& row) {
        const int metric = row.choice("metric", metric_names);
        Estimate& estimate = means_[place(point, row.choice("scheme", scheme_names), metric)] = row.estimate("mean");
        estimate.trials = row.number("trials");
        metrics_ = max(metrics_, metric + 1);
    });
    if (metrics_ == 0) {
        reject("{}/summary.csv has no rows; run the scenario again to write it", folder);
    }
    read_table(scenario_, folder + "/comparisons.csv", [&](int point, const TableRow& row) {
        differences_[place(point, row.choice("baseline", scheme_names), row.choice("metric", metric_names))] =
            row.estimate("difference");
    });
    if (series_names.empty()) {
        return;
    }
    read_table(scenario_, folder + "/series.csv", [&](int point, const TableRow& row) {
        const std::size_t curve = static_cast<std::size_t>(point) * schemes() + row.choice("scheme", scheme_names);
        std::vector<Estimate>& steps = series_[curve * series_names.size() + row.choice("series", series_names)];
        const double step = row.number("step");
        if (!(step >= count_of(steps) && step <= 1e6)) {
            reject("{}:{}: step = {} is out of order", row.path, row.line, excerpt(row.cell("step")));
        }
        steps.resize(static_cast<std::size_t>(step));
        steps.push_back(row.estimate("mean"));
    });
}

}  // namespace skybid
