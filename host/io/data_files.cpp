#include "host/io/data_files.hpp"

#include <filesystem>
#include <optional>
#include <utility>

#include "host/base/error.hpp"
#include "host/base/format.hpp"
#include "host/io/shipped.hpp"
#include "host/io/table/question.hpp"

namespace skybid {
namespace {

using table::Contents;

void check_keys(const ModelInfo& info, const Field& table) {
    table.allow_only({"places", "trace", "columns", "centre", "simultaneous", "separator", "encoding", "unit",
                      "time_format", "step_s"});
    const bool takes_places = info.data == DataKind::places;
    for (const char* key : {"places", "trace", "centre", "simultaneous", "time_format", "step_s"}) {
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
        path.reject(fmt::format("names no file: there is no {}{}", excerpt(full.string(), 300),
                                scenario_path.empty() ? "" : "; a path is relative to the scenario file"));
    }
    return full;
}

/// "read with columns = { ... }; in degrees, median speed 2.0 m/s"
std::string describe(const table::Verdict& verdict, const table::Layout& layout, Contents contents) {
    const table::Reading& reading = verdict.reading;
    const Names unit_names{"metres", "kilometres", "feet", "degrees"};
    Names facts{"in " + unit_names[static_cast<int>(verdict.unit)]};
    if (!reading.positions.is_stated && verdict.unit != table::Unit::degrees) {
        facts[0] += " (assumed; set `unit` if they are not)";
    }
    if (!reading.clock.format.empty()) {
        facts.push_back("times as " + excerpt(reading.clock.format));
    }
    if (reading.clock.step_s > 0) {
        facts.push_back(fmt::format("a position every {:g} s", reading.clock.step_s));
    }
    if (!layout.code_page.empty()) {
        facts.push_back("text in " + layout.code_page);
    }
    if (contents == Contents::trace) {
        const double speed = verdict.tracks.median_m_per_s;
        facts.push_back(fmt::format("median speed {:.{}f} m/s", speed, speed < 0.1 ? 3 : 1));
    }
    return fmt::format("read with {}; {}", reading.columns_line(layout, verdict.unit), join(facts));
}

/// The first release hashed the files and the keys. Where it would have taken them otherwise, its runs must not be
/// continued, so the hash changes.
void set_hash(Dataset& data, const Names& digests, const Field& table, bool is_read_anew) {
    Node options = table.node();
    options.erase("places");
    options.erase("trace");
    data.hash = to_hex(sha256(join(digests, "") + to_json(options)));
    if (is_read_anew) {
        data.misread_hash = std::exchange(data.hash, to_hex(sha256(data.hash + "reading 2")));
    }
}

}  // namespace

LoadedData load_data(const ModelInfo& info, const Field& table, const std::string& scenario_path, const HeldFiles& held,
                     const std::function<void(double, double)>& on_progress) {
    check_keys(info, table);
    const Contents contents = info.data == DataKind::places ? Contents::places : Contents::trace;
    const Field named = table[contents == Contents::places ? "places" : "trace"];
    const bool several = contents == Contents::trace && named.node().as<Node::List>() != nullptr;
    const std::vector<Field> given = several ? named.items({1, 100'000}) : std::vector{named};
    const bool simultaneous = table.find("simultaneous") && table["simultaneous"].boolean();
    const table::Keys keys(contents, table);
    std::vector<InputName> files;
    for (const Field& path : given) {
        const auto found = held.find(path.text());
        files.push_back(found != held.end() ? InputName{found->first, &found->second}
                                            : InputName{resolve(path, scenario_path)});
    }

    table::Tables tables(files, keys, on_progress);
    const table::Choice choice = choose_reading(tables, keys);
    if (!choice.taken) {
        throw InputError(question_for(choice, tables, keys, table.node()));
    }
    const table::Verdict& verdict = *choice.taken;
    verdict.data->simultaneous = simultaneous ? 1 : 0;
    set_hash(*verdict.data, tables.digests(), table,
             choice.is_mended || verdict.has_dropped || !tables.layout().code_page.empty());
    const std::string summary = fmt::format(
        "{}: {}, {}; {}", given.size() == 1 ? excerpt(given[0].text(), 200) : counted(count_of(given), "file"),
        counted(static_cast<double>(verdict.rows), "row"), verdict.holds, describe(verdict, tables.layout(), contents));
    return {verdict.data, summary, verdict.warnings, list_of(count_of(given), [&](int i) {
                return Node::Table{{"path", given[i].text()}, {"sha256", tables.digests()[i]}};
            })};
}

}  // namespace skybid
