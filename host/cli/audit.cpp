#include <filesystem>
#include <fstream>
#include <map>
#include <utility>

#include "host/base/hash.hpp"
#include "host/base/output_file.hpp"
#include "host/cli/console.hpp"
#include "host/cli/stored_run.hpp"
#include "host/io/audit_table.hpp"

namespace skybid::cli {
namespace {

bool is_market_file(const std::string& path) {
    const std::string lower = lower_case(path);
    if (path == "-" || lower.ends_with(".json") || lower.ends_with(".json.gz")) {
        return true;
    }
    char first = 0;
    std::error_code unreadable;
    return std::filesystem::is_regular_file(path, unreadable) && std::ifstream(path) >> first && first == '{';
}

/// Saves the worst case of each failed property as a market file.
class Counterexamples {
  public:
    Counterexamples(const Scenario& scenario, const RunFolder& folder)
        : scenario_(scenario), folder_(folder.file("counterexamples")) {}

    void save(const AuditRow& row, OneMarket& market, const Finding& finding) {
        const std::string& property = scenario_.info().properties[row.property].name;
        const std::string note =
            fmt::format("Counterexample to {} under {}: {}", property, scenario_.scheme_name(row.slot), finding.note);
        make_folder(folder_);
        paths_.push_back(fmt::format("{}/{}_{}.json", folder_, scenario_.scheme_name(row.slot), property));
        write_file(paths_.back(), to_json(market.file(note), JsonLayout::indented) + "\n");
        notes_.push_back(note);
    }

    void finish(const Options& options, const RunFolder& folder, const std::vector<AuditRow>& rows) const {
        remove_marked_files(folder_, ".json", counterexample_mark, paths_);
        write_audit_csv(scenario_, rows, folder.file("audit.csv"));
        if (options.quiet) {
            return;
        }
        print(format_audit(scenario_, rows) + "\n");
        for (const std::string& note : notes_) {
            print(note + "\n");
        }
        print(fmt::format(
            "{}Finding no violation is evidence, not proof: only some markets and some lies are tried.\nTable: {}\n",
            notes_.empty() ? "" : "\n", folder.file("audit.csv")));
        print(paths_.empty() ? "" : fmt::format("Worst cases, as market files: {}\n", folder_));
    }

  private:
    const Scenario& scenario_;
    std::string folder_;
    Names paths_;
    Names notes_;
};

int audit_market(const Context& context) {
    const Options& options = context.options;
    if (options.overrides.trials || options.overrides.seed || !options.overrides.sweeps.empty()) {
        reject("{} is one market, so --trials, --seed and --sweep do not apply; give a scenario to audit many",
               options.input);
    }
    GivenMarket given(context);
    Identity identity = identify(given.scenario);
    identity.settings = to_hex(sha256(identity.settings + to_json(given.document.root.at("market"))));
    const std::string name = options.input == "-" ? "market" : std::filesystem::path(options.input).stem().string();
    const ChosenFolder chosen = choose_folder(request_folder(options, name, identity), identity, given.scenario.info());
    const RunFolder& folder = chosen.folder;
    for (const std::string& note : chosen.notes) {
        warn(note);
    }

    const Findings findings = given.market.audit();
    const std::vector<AuditRow> rows = audit_rows(given.scenario, findings);
    const Node record = Node::Table{{"format", 1},
                                    {"version", SKYBID_VERSION},
                                    {"command", context.command_line},
                                    {"identity", identity.to_node()}};
    write_file(folder.record_file(Task::audit), to_json(record, JsonLayout::indented) + "\n");
    Counterexamples counterexamples(given.scenario, folder);
    for (const AuditRow& row : rows) {
        if (row.violations > 0) {
            counterexamples.save(row, given.market, findings.at(row.slot, row.property));
        }
    }
    counterexamples.finish(options, folder, rows);
    return 0;
}

}  // namespace

int audit(const Context& context) {
    if (is_market_file(context.options.input)) {
        return audit_market(context);
    }
    StoredRun stored(context, Task::audit);
    const Scenario& scenario = stored.job().scenario;
    const Progress progress = stored.execute();
    const std::vector<AuditRow> rows = audit_rows(stored.job(), progress);

    std::map<std::pair<int, int>, AuditRow> worst;
    for (const AuditRow& row : rows) {
        if (row.violations > 0) {
            AuditRow& known = worst.try_emplace({row.slot, row.property}, row).first->second;
            known = row.worst > known.worst ? row : known;
        }
    }
    Counterexamples counterexamples(scenario, stored.folder());
    for (const auto& entry : worst) {
        const AuditRow& row = entry.second;
        Setup setup = scenario.setup(row.point);
        setup.schemes = {scenario.schemes[row.slot]};
        OneMarket market(*scenario.model, setup, Device{none, chosen_instruction_set()}, row.worst_trial);
        counterexamples.save(row, market, market.audit().at(0, row.property));
    }
    write_file(stored.folder().record_file(Task::audit),
               to_json(stored.record(progress, {}), JsonLayout::indented) + "\n");
    counterexamples.finish(context.options, stored.folder(), rows);
    return 0;
}

}  // namespace skybid::cli
