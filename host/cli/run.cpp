#include "host/base/format.hpp"
#include "host/base/output_file.hpp"
#include "host/cli/console.hpp"
#include "host/cli/stored_run.hpp"
#include "host/engine/precision.hpp"
#include "host/io/result_tables.hpp"
#include "host/report/page.hpp"
#include "host/report/verdict.hpp"

namespace skybid::cli {
namespace {

void print_results(const Results& results) {
    constexpr int most_rows = 60;
    const Scenario& scenario = results.scenario();
    const std::string what = scenario.sweep.empty() ? "Means" : results.info().headline + ", means";
    print(fmt::format("{}\n{} ± 95% intervals\n\n",
                      excerpt(scenario.title.empty() ? results.info().name : scenario.title, 200), what));
    print(format_table(report::table_of_means(results, headline_index(results.info()), most_rows),
                       scenario.sweep.empty() ? 1 : 0));
    if (scenario.point_count() > most_rows) {
        print(fmt::format("and {} in summary.csv\n", counted(scenario.point_count() - most_rows, "more point")));
    }
    print("\n" + join(report::verdict(results), "\n") + "\n");
}

}  // namespace

int run(const Context& context) {
    StoredRun stored(context, Task::run);
    const RunFolder& folder = stored.folder();
    const Progress progress = stored.execute();
    Names notes = undefined_trial_notes(stored.job(), progress);
    if (const std::vector<PrecisionMiss> misses = find_precision_misses(stored.job(), progress); !misses.empty()) {
        notes.push_back(describe_precision_misses(stored.job(), misses));
    }
    write_result_tables(stored.job(), progress, folder.path());
    stored.write_trials();
    write_file(folder.record_file(Task::run), to_json(stored.record(progress, notes), JsonLayout::indented) + "\n");
    for (const std::string& note : notes) {
        warn(note);
    }
    const Results results(context.models, folder.path());
    write_report(results, folder.path());
    if (!context.options.quiet) {
        print_results(results);
        print(fmt::format("\n{}. Report: {}\n", stored.pace(), folder.file("report.html")));
    }
    return 0;
}

}  // namespace skybid::cli
