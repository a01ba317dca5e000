#include <map>

#include "host/base/hash.hpp"
#include "host/base/json.hpp"
#include "host/base/output_file.hpp"
#include "host/engine/threads.hpp"
#include "host/io/table_file.hpp"
#include "host/study/attempt.hpp"
#include "host/study/single.hpp"
#include "host/study/study.hpp"

namespace skybid::study {
namespace {

Audit tabulate(const Scenario& scenario, const std::vector<AuditRow>& rows) {
    return {scenario, rows, audit_table(scenario, rows), {}, ""};
}

void add_counterexample(Audit& audit, const AuditRow& row, OneMarket& market, const Finding& finding) {
    const std::string& property = audit.scenario.info().properties[row.property].name;
    const std::string& scheme = audit.scenario.scheme_name(row.slot);
    const std::string note = fmt::format("Counterexample to {} under {}: {}", property, scheme, finding.note);
    audit.counterexamples.push_back({scheme + "_" + property, note, market.file(note)});
}

void store(Audit& audit, const RunFolder& folder) {
    audit.folder = folder.path();
    write_file(folder.record_file(Task::audit), to_json(audit.record, JsonLayout::indented) + "\n");
    const std::string cases = folder.file("counterexamples");
    Names paths;
    for (const Counterexample& counterexample : audit.counterexamples) {
        make_folder(cases);
        paths.push_back(fmt::format("{}/{}.json", cases, counterexample.name));
        write_file(paths.back(), to_json(counterexample.file, JsonLayout::indented) + "\n");
    }
    remove_marked_files(cases, ".json", counterexample_mark, paths);
    write_table(audit.table, folder.path());
}

}  // namespace

Audit audit(const ScenarioInput& input, const Options& options) {
    Attempt attempt(input, Task::audit, options);
    const Scenario& scenario = attempt.job().scenario;
    const Progress progress = attempt.execute();
    Audit found = tabulate(scenario, audit_rows(attempt.job(), progress));

    std::map<std::pair<int, int>, AuditRow> worst;
    for (const AuditRow& row : found.rows) {
        const std::pair key(row.slot, row.property);
        if (row.violations > 0 && (!worst.contains(key) || row.worst > worst[key].worst)) {
            worst[key] = row;
        }
    }
    run_on_threads(options.hardware.threads > 0 ? options.hardware.threads : usable_cores(), 1, [&](int /*task*/) {
        for (const auto& entry : worst) {
            const AuditRow& row = entry.second;
            Setup setup = scenario.setup(row.point);
            setup.schemes = {scenario.schemes[row.slot]};
            setup.stop = options.stop;
            OneMarket market(*scenario.model, setup, Device{none, chosen_instruction_set()}, row.worst_trial);
            add_counterexample(found, row, market, market.audit().at(0, row.property));
        }
    });
    found.record = attempt.record(progress, {});
    if (const RunFolder* folder = attempt.folder()) {
        store(found, *folder);
    }
    return found;
}

Audit audit(const MarketInput& input, const Options& options) {
    Audit found;
    with_market(input, options, [&](OneMarket& market) {
        Identity identity = identify(input.scenario);
        identity.settings = to_hex(sha256(identity.settings + to_json(input.document.root.at("market"))));
        std::optional<ChosenFolder> chosen;
        if (options.storage) {
            chosen =
                choose_folder(request_folder(*options.storage, input.name, identity), identity, input.scenario.info());
            options.tell(&Observer::warning, chosen->notes);
        }
        const Findings findings = market.audit();
        found = tabulate(input.scenario, audit_rows(input.scenario, findings));
        for (const AuditRow& row : found.rows) {
            if (row.violations > 0) {
                add_counterexample(found, row, market, findings.at(row.slot, row.property));
            }
        }
        found.record = Node::Table{
            {"format", 1}, {"version", SKYBID_VERSION}, {"command", options.command}, {"identity", identity.to_node()}};
        if (chosen) {
            store(found, chosen->folder);
        }
    });
    return found;
}

}  // namespace skybid::study
