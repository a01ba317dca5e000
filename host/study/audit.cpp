#include <map>

#include "host/base/hash.hpp"
#include "host/base/json.hpp"
#include "host/engine/threads.hpp"
#include "host/study/attempt.hpp"
#include "host/study/idle_parameters.hpp"
#include "host/study/single.hpp"
#include "host/study/study.hpp"

namespace skybid::study {
namespace {

Audit tabulate(const Scenario& scenario, const std::vector<AuditRow>& rows) {
    return {scenario, rows, audit_table(scenario, rows), {}, ""};
}

int thread_count(const Options& options) {
    return options.hardware.threads > 0 ? options.hardware.threads : usable_cores();
}

std::string text_after_calls(SchemeRecord record, const Scenario& scenario) {
    record.note_changes(scenario);
    return record.text();
}

void store(Audit& audit, const Workplace& workplace) {
    audit.folder = workplace.path();
    write_files(files_of(audit), workplace.folder());
    workplace.finish();
}

/// Each worst market is made again.
std::vector<Violation> worst_violations(const Scenario& scenario, const std::vector<AuditRow>& rows,
                                        const Options& options) {
    std::map<std::pair<int, int>, AuditRow> worst;
    for (const AuditRow& row : rows) {
        const std::pair key(row.slot, row.property);
        if (row.violations > 0 && (!worst.contains(key) || row.worst > worst[key].worst)) {
            worst[key] = row;
        }
    }
    std::vector<Violation> violations;
    run_on_threads(thread_count(options), 1, [&](int /*task*/) {
        for (const auto& entry : worst) {
            violations.push_back(remake_violation(scenario, entry.second, options.stop));
        }
    });
    return violations;
}

}  // namespace

Audit audit(const ScenarioInput& input, const Options& options) {
    Attempt attempt(input, Task::audit, options);
    const Scenario& scenario = attempt.job().scenario;
    const Names idle = idle_parameter_warnings(scenario);
    options.tell(&Observer::warning, idle);
    const Progress progress = attempt.execute();
    Audit found = tabulate(scenario, audit_rows(attempt.job(), progress));
    found.counterexamples =
        make_counterexamples(*scenario.model, worst_violations(scenario, found.rows, options), thread_count(options));
    found.record = attempt.record(progress, idle);
    found.scheme_record = text_after_calls(attempt.schemes(), scenario);
    if (attempt.workplace()) {
        store(found, *attempt.workplace());
    }
    return found;
}

Audit audit(const MarketInput& input, const Options& options) {
    Audit found;
    Identity identity;
    std::optional<ChosenFolder> chosen;
    std::vector<Violation> violations;
    with_market(input, options, [&](OneMarket& market) {
        identity = identify(input.scenario);
        identity.settings = to_hex(sha256(identity.settings + to_json(input.document.root.at("market"))));
        if (options.storage) {
            chosen = choose_folder(request_folder(*options.storage, input.name, identity), identity, input.scenario);
            identity.own_schemes = chosen->schemes.own_schemes;
            options.tell(&Observer::warning, chosen->notes);
        }
        const Findings findings = market.audit();
        found = tabulate(input.scenario, audit_rows(input.scenario, findings));
        for (const AuditRow& row : found.rows) {
            if (row.violations > 0) {
                violations.emplace_back(
                    setup_of(input.scenario, row, read_market_trial(Field(input.document)), options.stop), row.property,
                    findings.at(row.slot, row.property), market);
            }
        }
    });
    found.counterexamples = make_counterexamples(*input.scenario.model, violations, thread_count(options));
    found.record = Node::Table{
        {"format", 1}, {"version", SKYBID_VERSION}, {"command", options.command}, {"identity", identity.to_node()}};
    found.scheme_record = text_after_calls(chosen ? chosen->schemes : SchemeRecord(input.scenario), input.scenario);
    if (chosen) {
        store(found, chosen->workplace);
    }
    return found;
}

}  // namespace skybid::study
