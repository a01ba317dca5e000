#include "host/cli/inputs.hpp"

#include <filesystem>

#include "host/cli/console.hpp"
#include "host/engine/one_market.hpp"
#include "host/external/scheme.hpp"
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

/// The models, with the schemes of --external. `read` gives the document's scenario, whose first point greets them.
Models with_externals(const Context& context, const Field& document, Scenario (*read)(const Models&, const Field&)) {
    const Options& options = context.options;
    const Document timeout = option_value("--external-timeout", options.external_timeout.value_or("60"));
    const double timeout_s = Field(timeout).number({0.01, 1e9});
    if (options.externals.empty()) {
        return context.models;
    }
    std::vector<external::Scheme> externals;
    for (const std::string& option : options.externals) {
        externals.emplace_back(
            ExternalCommand{option, find_model(context.models, document["model"]).info().name, timeout_s});
    }
    const auto make_models = [&] {
        UserSchemes schemes;
        for (const external::Scheme& scheme : externals) {
            schemes.push_back(scheme.as_user_scheme());
        }
        return context.make_models(schemes);
    };
    const Models unversioned = make_models();
    Scenario scenario = read(unversioned, document);
    apply_overrides(scenario, options.overrides);
    for (external::Scheme& scheme : externals) {
        scheme.learn_version(scenario.setup(0).parameters);
    }
    return make_models();
}

}  // namespace

study::ScenarioInput given_scenario(const Context& context) {
    const Options& options = context.options;
    const ScenarioFile file(context.models, options.input);
    const Models models = with_externals(context, Field(file.document), read_scenario);
    study::ScenarioInput input = [&] {
        ProgressBar bar("reading data", "", options.quiet);
        return study::load_scenario(models, file, options.overrides,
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
    Document document = read_json_file(path);
    const Models models = with_externals(context, Field(document), read_market_header);
    study::MarketInput input = study::load_market(models, std::move(document), context.options.overrides);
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
