#include "host/cli/inputs.hpp"

#include <filesystem>

#include "host/cli/console.hpp"
#include "host/io/scenario_file.hpp"

namespace skybid::cli {
namespace {

Overwrite read_overwrite(const Options& options) {
    if (!options.overwrite) {
        return Overwrite::refuse;
    }
    const bool requeued = parse_number(environment_variable("SLURM_RESTART_COUNT")).value_or(0) > 0;
    return requeued ? Overwrite::unless_unfinished : Overwrite::allow;
}

}  // namespace

study::ScenarioInput given_scenario(const Context& context) {
    const Options& options = context.options;
    study::ScenarioInput input = [&] {
        ProgressBar bar("reading data", "", options.quiet);
        return study::load_scenario(context.models, options.input, options.overrides,
                                    [&](double done, double all) { bar.update(done, all); });
    }();
    if (input.data.dataset && !options.quiet) {
        tell(input.data.summary);
    }
    for (const std::string& warning : input.data.warnings) {
        warn(warning);
    }
    return input;
}

study::MarketInput given_market(const Context& context) {
    const std::string& path = context.options.input;
    study::MarketInput input = study::load_market(context.models, read_json_file(path), context.options.overrides);
    if (path != "-") {
        input.name = std::filesystem::path(path).stem().string();
    }
    return input;
}

study::Options study_options(const Context& context) {
    const Options& options = context.options;
    study::Options chosen = read_choices(options);
    chosen.storage = study::Storage{options.out, read_overwrite(options)};
    chosen.command = context.command_line;
    chosen.cluster = context.cluster;
    return chosen;
}

}  // namespace skybid::cli
