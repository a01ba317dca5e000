#include "host/study/experiment.hpp"

#include <numeric>
#include <set>

#include "host/base/bytes.hpp"
#include "host/base/format.hpp"
#include "host/base/memory_limit.hpp"
#include "host/engine/threads.hpp"
#include "host/io/audit_table.hpp"
#include "host/study/counterexample.hpp"

namespace skybid::study {
namespace {

Task task_of(const claims::Claim& claim) { return claim.kind == claims::Kind::property ? Task::audit : Task::run; }

Scenario without_schemes(Scenario scenario) {
    scenario.schemes.clear();
    scenario.subject = none;
    scenario.figures.clear();
    return scenario;
}

Names deficit_warnings(const claims::Claim& claim, const claims::TrialValues& values) {
    const ModelInfo& info = claim.setting.info();
    const int surplus = surplus_behind(info, claim.metric);
    Names lines;
    for (const int scheme : surplus != none ? claim.schemes() : std::vector<int>()) {
        for (int point = 0; point < claim.setting.point_count(); ++point) {
            const std::span<const double> own = values(point, scheme, surplus);
            if (is_deficit(std::accumulate(own.begin(), own.end(), 0.0) / static_cast<double>(own.size()))) {
                lines.push_back(fmt::format("{} runs a deficit, which the claims about {} do not count",
                                            info.schemes[scheme].name, info.metrics[claim.metric].name));
                break;
            }
        }
    }
    return lines;
}

}  // namespace

Experiment::Experiment(const claims::Claim& claim, Scenario setting)
    : input_{without_schemes(std::move(setting))}, task_(task_of(claim)) {}

Digest Experiment::key() const { return sha256(pack(task_, to_json(without_schemes(input_.scenario).to_node()))); }

void Experiment::take(const claims::Claim& claim) {
    const std::vector<int> needed = claim.schemes();
    std::set<int> all(needed.begin(), needed.end());
    all.insert(input_.scenario.schemes.begin(), input_.scenario.schemes.end());
    input_.scenario.schemes.assign(all.begin(), all.end());
    claims_.push_back(&claim);
}

std::set<int> Experiment::metrics() const {
    std::set<int> needed;
    for (const claims::Claim* claim : claims_) {
        needed.insert({claim->metric, claim->other_metric, surplus_behind(input_.scenario.info(), claim->metric)});
    }
    needed.erase(none);
    return needed;
}

double Experiment::plan(const StopFlag* stop) {
    const Job job(input_.scenario, task_, stop);
    input_.scenario.trials = job.scenario.trials;
    const double trials = static_cast<double>(job.scenario.trials) * job.scenario.point_count();
    if (task_ == Task::run) {
        // Differences between points are paired too, so single trials are needed.
        const double columns = static_cast<double>(job.scenario.schemes.size() * metrics().size());
        require_memory(8 * trials * (columns + 4), fmt::format("judging a claim on {}", counted(trials, "trial")));
    }
    return trials;
}

int Experiment::slot_of(int scheme) const {
    const std::vector<int>& schemes = input_.scenario.schemes;
    return static_cast<int>(std::find(schemes.begin(), schemes.end(), scheme) - schemes.begin());
}

std::vector<claims::Judgement> Experiment::judge_trials(const Attempt& attempt, const Options& options) const {
    const std::set<int> needed = metrics();
    std::map<std::array<int, 3>, std::vector<double>> columns;
    attempt.for_each_trial([&](const TrialLog::Line& line) {
        check_stop(options.stop);
        for (const int metric : needed) {
            columns[{line.point, line.slot, metric}].push_back(metric < count_of(line.metrics) ? line.metrics[metric]
                                                                                               : undefined);
        }
    });
    const claims::TrialValues values = [&](int point, int scheme, int metric) {
        check_stop(options.stop);
        return std::span<const double>(columns.at({point, slot_of(scheme), metric}));
    };
    std::vector<claims::Judgement> judgements;
    for (const claims::Claim* claim : claims_) {
        judgements.push_back(judge(*claim, values));
        options.tell(&Observer::warning, deficit_warnings(*claim, values));
    }
    return judgements;
}

std::vector<claims::Judgement> Experiment::judge_audit(const Job& job, const Progress& progress,
                                                       const StopFlag* stop) const {
    const std::vector<AuditRow> rows = audit_rows(job, progress);
    std::vector<claims::Judgement> judgements;
    for (const claims::Claim* claim : claims_) {
        std::vector<claims::Violations> points(job.points.size());
        // Markets that gave the property nothing to test are no evidence for it.
        for (const AuditRow& row : rows) {
            if (row.slot == slot_of(claim->scheme) && row.property == claim->property && row.cases > 0) {
                points[row.point] = {row.markets, row.violations};
                if (row.violations > 0 && job.scenario.info().schemes[claim->scheme].origin == Origin::user) {
                    run_on_threads(1, 1,
                                   [&](int /*task*/) { static_cast<void>(remake_violation(job.scenario, row, stop)); });
                }
            }
        }
        judgements.push_back(judge(*claim, points));
    }
    return judgements;
}

std::vector<claims::Judgement> Experiment::carry_out(const Options& options) const {
    Options own = options;
    own.keep_trials = task_ == Task::run;
    if (own.storage) {
        own.storage->path = fmt::format("{}/{}", *options.storage->path, identify(input_.scenario).short_hash());
        own.storage->may_move = true;
    }
    Attempt attempt(input_, task_, own);
    const Progress progress = attempt.execute();
    return task_ == Task::run ? judge_trials(attempt, options) : judge_audit(attempt.job(), progress, options.stop);
}

}  // namespace skybid::study
