#include "host/base/format.hpp"
#include "host/cli/terminal.hpp"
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

std::string bottleneck(const study::Run& done) {
    if (!done.holding_host_share) {
        return "";
    }
    return fmt::format("The host held the GPU back: its work took {:.0f}% of the time. ",
                       100 * *done.holding_host_share);
}

}  // namespace

int run(const Context& context) {
    Cluster::require_joined(context.cluster);
    Terminal terminal(context, "running");
    const study::Run done =
        terminal.watch([&](const study::Options& options) { return study::run(given_scenario(context), options); });
    if (!context.options.quiet) {
        print_results(done.results);
        print(fmt::format("\n{} in {} ({} a second). {}Report: {}/report.html\n", counted(done.trials, "trial"),
                          format_duration(done.seconds), format_count(done.trials / done.seconds), bottleneck(done),
                          done.folder));
    }
    return 0;
}

int report(const Context& context) {
    const std::string& folder = context.options.input;
    write_report(read_results(context.models, folder), folder);
    if (!context.options.quiet) {
        print(fmt::format("Report: {}/report.html\n", folder));
    }
    return 0;
}

}  // namespace skybid::cli
