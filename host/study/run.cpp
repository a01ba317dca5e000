#include "host/base/json.hpp"
#include "host/base/output_file.hpp"
#include "host/engine/precision.hpp"
#include "host/io/table_file.hpp"
#include "host/report/page.hpp"
#include "host/study/attempt.hpp"
#include "host/study/idle_parameters.hpp"
#include "host/study/study.hpp"

namespace skybid::study {

Run run(const ScenarioInput& input, const Options& options) {
    Attempt attempt(input, Task::run, options);
    const Job& job = attempt.job();
    const Names idle = idle_parameter_warnings(job.scenario);
    options.tell(&Observer::warning, idle);
    const Progress progress = attempt.execute();
    ResultTables tables(job, progress, options.stop);
    Names notes = undefined_trial_notes(job, tables.summary, progress.trials());
    if (const std::vector<PrecisionMiss> misses = find_precision_misses(job, progress); !misses.empty()) {
        notes.push_back(describe_precision_misses(job, misses));
    }
    const Names idle_sweeps = idle_sweep_warnings(job.scenario, tables.summary);
    notes.insert(notes.end(), idle_sweeps.begin(), idle_sweeps.end());
    options.tell(&Observer::warning, notes);
    notes.insert(notes.begin(), idle.begin(), idle.end());

    Results results(job.scenario, {"run.json", attempt.record(progress, notes)}, tables);
    if (const std::optional<Workplace>& workplace = attempt.workplace()) {
        const RunFolder& folder = workplace->folder();
        attempt.write_trials();  // First, since it may be stopped.
        if (!job.scenario.info().series.empty()) {
            write_table(tables.series, folder.path());
        }
        write_table(tables.comparisons, folder.path());
        write_table(tables.summary, folder.path());
        write_file(folder.record_file(Task::run), to_json(results.record().node(), JsonLayout::indented) + "\n");
        options.tell(&Observer::warning, write_pages(results, workplace->path(), folder.path()));
        workplace->finish();
    }
    return {std::move(tables),
            std::move(results),
            progress.trials(),
            attempt.seconds(),
            attempt.path(),
            attempt.holding_host_share(),
            attempt.workplace() ? "" : attempt.trials_csv(),
            attempt.schemes().text()};
}

}  // namespace skybid::study
