#include "host/base/format.hpp"
#include "host/base/output_file.hpp"
#include "host/cli/console.hpp"
#include "host/cli/stored_run.hpp"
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
    Names notes;
    {
        const Progress progress = stored.execute();
        notes = undefined_trial_notes(stored.job(), progress);
        write_result_tables(stored.job(), progress, folder.path());
    }
    if (stored.trial_log() != nullptr) {
        stored.trial_log()->write_csv(stored.job(), folder.file("trials.csv"));
    }
    write_file(folder.file("run.json"), to_json(stored.record(notes), JsonLayout::indented) + "\n");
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
