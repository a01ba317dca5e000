#include "host/cli/console.hpp"
#include "host/cli/inputs.hpp"
#include "host/io/overrides.hpp"

namespace skybid::cli {

int sample(const Context& context) {
    const Document trial_option = option_value("--trial", context.options.trial.value_or("0"));
    const i64 trial = Field(trial_option).integer({0, max_trials - 1});
    const GivenScenario given(context);
    Setup setup = given.scenario.setup(0);
    setup.schemes.clear();
    OneMarket market(*given.scenario.model, setup, single_device(context.options, given.scenario.info()), trial);
    print(to_json(market.file(), JsonLayout::indented) + "\n");
    return 0;
}

}  // namespace skybid::cli
