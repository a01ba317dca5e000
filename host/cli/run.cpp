#include "host/base/format.hpp"
#include "host/cli/terminal.hpp"
#include "host/report/latex/manuscript.hpp"
#include "host/report/page.hpp"
#include "host/report/verdict.hpp"

namespace skybid::cli {
namespace {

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
        print(report::as_text(done.results));
        print(fmt::format("\n{} in {} ({} a second). {}Report: {}/report.html\n", counted(done.trials, "trial"),
                          format_duration(done.seconds), format_count(done.trials / done.seconds), bottleneck(done),
                          done.folder));
    }
    return 0;
}

int report(const Context& context) {
    const std::string& folder = context.options.input;
    const Results results = read_results(context.models, folder);
    for (const std::string& note : write_report(results, folder)) {
        warn(note);
    }
    if (context.options.latex || has_latex_files(folder + "/latex")) {
        report::latex::write_all(results, folder + "/latex", folder);
    }
    if (!context.options.quiet) {
        print(fmt::format("Report: {}/report.html\n", folder));
        print(context.options.latex ? fmt::format("LaTeX: {}/latex/preview.tex\n", folder) : "");
    }
    return 0;
}

}  // namespace skybid::cli
