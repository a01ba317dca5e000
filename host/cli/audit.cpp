
#include "host/cli/terminal.hpp"
#include "host/io/scenario_file.hpp"

namespace skybid::cli {
namespace {

void print_audit(const study::Audit& audit) {
    print(format_audit(audit.scenario, audit.rows) + "\n");
    for (const study::Counterexample& counterexample : audit.counterexamples) {
        print(counterexample.note + "\n");
    }
    print(
        fmt::format("{}Finding no violation is evidence, not proof: only some markets and some lies are tried.\nTable: "
                    "{}/audit.csv\n",
                    audit.counterexamples.empty() ? "" : "\n", audit.folder));
    if (!audit.counterexamples.empty()) {
        print(
            fmt::format("Worst cases, as market files: {0}/counterexamples\nEach is shrunk to a small one there, which "
                        "{0}/audit.html tells as a table.\n",
                        audit.folder));
    }
}

}  // namespace

int audit(const Context& context) {
    const Overrides& overrides = context.options.overrides;
    const bool is_market = is_market_file(context.options.input);
    if (is_market && (overrides.trials || overrides.seed || !overrides.sweeps.empty())) {
        reject("{} is one market, so --trials, --seed and --sweep do not apply; give a scenario to audit many",
               context.options.input);
    }
    Cluster::require_joined(context.cluster);
    Terminal terminal(context, "auditing");
    const study::Audit found = terminal.watch([&](const study::Options& options) {
        return is_market ? study::audit(given_market(context), options)
                         : study::audit(given_scenario(context), options);
    });
    if (!context.options.quiet) {
        print_audit(found);
    }
    return 0;
}

}  // namespace skybid::cli
