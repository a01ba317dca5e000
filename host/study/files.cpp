#include <algorithm>
#include <filesystem>

#include "host/base/output_file.hpp"
#include "host/io/input_bytes.hpp"
#include "host/io/table_file.hpp"
#include "host/report/audit_page.hpp"
#include "host/report/claims_page.hpp"
#include "host/report/latex/manuscript.hpp"
#include "host/report/page.hpp"
#include "host/report/plot.hpp"
#include "host/study/study.hpp"

namespace skybid::study {
namespace {

std::string json_text(const Node& node) { return to_json(node, JsonLayout::indented) + "\n"; }

bool is_record(const std::string& name) {
    return name == "run.json" || name == "audit.json" || name == "claims.json" || name == SchemeRecord::file_name;
}

/// Whether the folder holds no results, or has this study's main table already.
bool loses_nothing(const RunFolder& folder, const Files& files) {
    const std::string table = files.contains("audit.csv")    ? "audit.csv"
                              : files.contains("claims.csv") ? "claims.csv"
                                                             : "summary.csv";
    if (!std::filesystem::exists(folder.file(table))) {
        return folder.owners().empty();
    }
    return std::all_of(files.begin(), files.end(), [&](const auto& file) {
        const std::string path = folder.file(file.first);
        return is_record(file.first) || !std::filesystem::exists(path) || read_bytes(path, ~u64{0}) == file.second;
    });
}

}  // namespace

Files files_of(const Run& done) {
    Files files{{"summary.csv", csv_of(done.tables.summary)}, {"comparisons.csv", csv_of(done.tables.comparisons)}};
    if (!done.results.info().series.empty()) {
        files["series.csv"] = csv_of(done.tables.series);
    }
    if (!done.trials_csv.empty()) {
        files["trials.csv"] = done.trials_csv;
    }
    if (!done.scheme_record.empty()) {
        files[SchemeRecord::file_name] = done.scheme_record;
    }
    files["run.json"] = json_text(done.results.record().node());
    return files;
}

Files files_of(const Audit& found) {
    Files files{{"audit.csv", csv_of(found.table)}, {"audit.json", json_text(found.record)}};
    std::vector<std::pair<std::string, report::Story>> stories;
    for (const Counterexample& counterexample : found.counterexamples) {
        files["counterexamples/" + counterexample.name + ".json"] = json_text(counterexample.file);
        files["counterexamples/" + counterexample.name + "_small.json"] = json_text(counterexample.small_file);
        stories.emplace_back(counterexample.name, counterexample.story);
    }
    if (!found.scheme_record.empty()) {
        files[SchemeRecord::file_name] = found.scheme_record;
    }
    files["audit.html"] = report::audit_page(found.scenario, found.rows, stories);
    return files;
}

Files files_of(const Claims& found) {
    const std::vector<Plot> margins = report::draw_margins(found.hearing);
    Files files{{"claims.csv", found.hearing.csv()},
                {"claims.json", json_text(found.record)},
                {"report.html", report::claims_page(found.hearing, margins)}};
    for (const Plot& plot : margins) {
        files["figures/" + plot.name + ".svg"] = render_svg(plot);
    }
    return files;
}

void write_files(const Files& files, const RunFolder& folder) {
    // Records go first, since they tell whose the rest are.
    Names paths;
    for (const bool records : {true, false}) {
        for (const auto& [name, text] : files) {
            if (is_record(name) == records) {
                make_folder(std::filesystem::path(paths.emplace_back(folder.file(name))).parent_path());
                write_file(paths.back(), text);
            }
        }
    }
    if (files.contains("audit.csv")) {
        remove_marked_files(folder.file("counterexamples"), ".json", counterexample_mark, paths);
    }
    if (files.contains("claims.csv")) {
        remove_marked_files(folder.file("figures"), ".svg", figure_mark, paths);
    }
}

Names write_pages(const Results& results, const std::string& home, const std::string& folder) {
    Names warnings = write_report(results, folder);
    if (has_latex_files(home + "/latex")) {
        report::latex::write_all(results, folder + "/latex", home);
    }
    return warnings;
}

void save(const Files& files, const Results* results, const std::string& path, Overwrite overwrite) {
    const RunFolder folder(path);
    if (overwrite == Overwrite::refuse && !loses_nothing(folder, files)) {
        reject("{} holds other results; give --overwrite to replace them, or another folder", path);
    }
    Names unheard;
    const Workplace workplace =
        overwrite == Overwrite::refuse ? Workplace::in_place(folder, unheard) : Workplace::afresh(folder, "saving");
    write_files(files, workplace.folder());
    if (results != nullptr) {
        unheard = write_pages(*results, path, workplace.folder().path());
    }
    workplace.finish();
}

}  // namespace skybid::study
