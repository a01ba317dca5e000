#include "host/io/data_files.hpp"

#include <cmath>
#include <filesystem>
#include <optional>
#include <utility>

#include "host/base/format.hpp"
#include "host/io/shipped.hpp"
#include "host/io/table/assemble.hpp"

namespace skybid {
namespace {

using table::Contents;
using table::Units;

void check_keys(const ModelInfo& info, const Field& table) {
    table.allow_only({"places", "trace", "columns", "centre", "simultaneous"});
    const bool takes_places = info.data == DataKind::places;
    for (const char* key : {"places", "trace", "centre", "simultaneous"}) {
        const auto given = table.find(key);
        const bool usable = info.data != DataKind::nothing && takes_places == (std::string_view(key) == "places");
        if (given && !usable) {
            given->reject(fmt::format("is of no use to {}, which takes {}", info.name,
                                      info.data == DataKind::nothing ? "no data"
                                      : takes_places                 ? "`places`"
                                                                     : "a `trace`"));
        }
    }
    if (info.data == DataKind::nothing) {
        table.reject(fmt::format("is of no use to {}, which takes no data", info.name));
    }
}

std::string resolve(const Field& path, const std::string& scenario_path) {
    if (path.text().empty() || path.text().find('\0') != std::string::npos) {
        path.reject("is not a file's path");
    }
    const bool shipped = scenario_path.starts_with(shipped_prefix);
    const std::filesystem::path full =
        std::filesystem::path(scenario_path.substr(shipped ? shipped_prefix.size() : 0)).parent_path() / path.text();
    if (shipped) {
        return std::string(shipped_prefix) + full.lexically_normal().string();
    }
    if (std::error_code unreadable; !std::filesystem::exists(full, unreadable)) {
        path.reject(fmt::format("names no file: there is no {}; a path is relative to the scenario file",
                                excerpt(full.string(), 300)));
    }
    return full;
}

/// A pair of coordinates, or a table that names them.
table::Centre read_centre(const Field& given, const table::Records& records) {
    const bool degrees = records.units == Units::degrees;
    const Interval<double> east_bounds = degrees ? Interval<double>{-180, 180} : Interval<double>{-1e8, 1e8};
    const Interval<double> north_bounds = degrees ? Interval<double>{-90, 90} : Interval<double>{-1e8, 1e8};
    const Names keys = degrees ? Names{"longitude", "latitude"} : Names{"x_m", "y_m"};
    if (given.node().as<Node::Table>() != nullptr) {
        given.allow_only(keys);
        return {given[keys[0]].number(east_bounds), given[keys[1]].number(north_bounds)};
    }
    const std::vector<Field> pair = given.items({2, 2});
    const table::Centre as_written{pair[0].number(east_bounds), pair[1].number(east_bounds)};
    if (!degrees) {
        return as_written;
    }
    // A centre lies among the data, which tells latitude from longitude whichever was written first.
    const std::pair<double, double> median = table::median_position(records.rows);
    const double direct = std::hypot(as_written.east - median.first, as_written.north - median.second);
    const double swapped = std::hypot(as_written.north - median.first, as_written.east - median.second);
    if (max(direct, swapped) < 4 * min(direct, swapped) && as_written.east != as_written.north) {
        given.reject(
            fmt::format("does not lie near the data, around latitude {:.4f} and longitude {:.4f}, in either order; "
                        "write centre = {{ latitude = ..., longitude = ... }}",
                        median.second, median.first));
    }
    return direct <= swapped ? table::Centre{as_written.east, pair[1].number(north_bounds)}
                             : table::Centre{as_written.north, pair[0].number(north_bounds)};
}

}  // namespace

LoadedData load_data(const ModelInfo& info, const Field& table, const std::string& scenario_path,
                     const std::function<void(double, double)>& on_progress) {
    check_keys(info, table);
    const Contents contents = info.data == DataKind::places ? Contents::places : Contents::trace;
    const Field named = table[contents == Contents::places ? "places" : "trace"];
    const bool several = contents == Contents::trace && named.node().as<Node::List>() != nullptr;
    const std::vector<Field> paths = several ? named.items({1, 100'000}) : std::vector{named};
    const auto dataset = std::make_shared<Dataset>();
    if (const auto simultaneous = table.find("simultaneous")) {
        dataset->simultaneous = simultaneous->boolean() ? 1 : 0;
    }

    table::Records records(contents, table.find("columns"));
    Node::List files;
    Sha256 hash;
    for (const Field& path : paths) {
        InputText input(resolve(path, scenario_path), max_data_bytes);
        const std::string digest = to_hex(input.bytes().hash());
        const auto done = static_cast<double>(files.size());
        records.read(input,
                     [&](double bytes, double all) { on_progress(done + bytes / max(all, 1.0), count_of(paths)); });
        files.emplace_back(Node::Table{{"path", path.text()}, {"sha256", digest}});
        hash.add(digest);
    }
    records.finish();
    Node options = table.node();
    options.erase("places");
    options.erase("trace");
    hash.add(to_json(options));
    dataset->hash = to_hex(hash.finish());

    LoadedData loaded{dataset, "", {}, files};
    if (records.skipped > 0) {
        loaded.warnings.push_back(
            fmt::format("skipped {} with an empty or impossible position or time{}",
                        counted(static_cast<double>(records.skipped), "row"),
                        records.first_skipped.empty() ? "" : ", the first at " + records.first_skipped));
    }
    const auto centre = table.find("centre");
    const std::size_t rows = records.rows.size() / records.roles.fixes.size();
    const std::string holds =
        contents == Contents::places
            ? assemble_places(records, *dataset, loaded.warnings)
            : assemble_trace(records, centre ? std::optional(read_centre(*centre, records)) : std::nullopt, *dataset);
    records.roles.units = records.units;
    loaded.summary =
        fmt::format("{}: {}, {}; read with {}",
                    paths.size() == 1 ? excerpt(paths[0].text(), 200) : counted(count_of(paths), "file"),
                    counted(static_cast<double>(rows), "row"), holds, records.roles.columns_line(records.layout));
    return loaded;
}

}  // namespace skybid
