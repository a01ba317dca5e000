#include "host/cli/terminal.hpp"
#include "host/report/claims_page.hpp"

namespace skybid::cli {

int judge_claims(const Context& context) {
    const Document option = option_value("--robustness", context.options.robustness.value_or("0"));
    const int robustness = Field(option).index(0, study::most_settings);
    Context own = context;
    own.options.input = study::claims_source(context.models, context.options.input);
    Cluster::require_joined(context.cluster);
    Terminal terminal(own, "judging");
    const study::Claims found = terminal.watch(
        [&](const study::Options& options) { return study::judge_claims(given_scenario(own), robustness, options); });
    if (!context.options.quiet) {
        print(fmt::format("{}Report: {}/report.html\n", report::as_text(found.hearing), found.folder));
    }
    return 0;
}

}  // namespace skybid::cli
