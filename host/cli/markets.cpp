#include "host/base/json.hpp"
#include "host/base/output_file.hpp"
#include "host/cli/terminal.hpp"
#include "host/report/plot.hpp"

namespace skybid::cli {

int sample(const Context& context) {
    const Document trial_option = option_value("--trial", context.options.trial.value_or("0"));
    const i64 trial = Field(trial_option).integer({0, max_trials - 1});
    Terminal terminal(context);
    print(to_json(study::sample(given_scenario(context).scenario, trial, terminal.options()), JsonLayout::indented) +
          "\n");
    return 0;
}

int solve(const Context& context) {
    Terminal terminal(context);
    const study::MarketInput input = given_market(context);
    const Scenario& scenario = input.scenario;
    const std::optional<std::string>& folder = context.options.plot;
    // The paper's scheme is drawn, or each one that the user named.
    std::vector<int> drawn;
    for (int slot = 0; folder && slot < count_of(scenario.schemes); ++slot) {
        if (context.options.overrides.schemes || slot == scenario.subject_slot()) {
            drawn.push_back(slot);
        }
    }
    const study::Solution solution = study::solve(input, terminal.options(), drawn);
    print(to_json(solution.document, JsonLayout::indented) + "\n");
    if (folder) {
        make_folder(*folder);
        for (const std::vector<Plot>& pictures : solution.pictures) {
            terminal.note("drew " + join(write_plots(pictures, *folder)));
        }
    }
    return 0;
}

}  // namespace skybid::cli
