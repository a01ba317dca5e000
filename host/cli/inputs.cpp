#include "host/cli/inputs.hpp"

#include <filesystem>

#include "host/cli/console.hpp"
#include "host/io/scenario_file.hpp"

namespace skybid::cli {
namespace {

int whole_option(const char* name, const std::string& text, int low, int high) {
    const Document value = option_value(name, text);
    return Field(value).index(low, high);
}

HardwareRequest read_hardware(const Options& options) {
    HardwareRequest request;
    if (options.backend) {
        const Document value{"--backend", *options.backend};
        request.backend = static_cast<Backend>(Field(value).choice({"auto", "cpu", "cuda"}));
    }
    if (options.matching) {
        const Document value{"--matching", *options.matching};
        request.matching = static_cast<Matching>(Field(value).choice({"auto", "host", "device"}));
    }
    request.threads = options.threads ? whole_option("--threads", *options.threads, 1, 1024) : 0;
    request.batch = options.batch ? whole_option("--batch", *options.batch, 1, 1'000'000) : 0;
    for (const std::string& index : options.devices ? split(*options.devices, ',') : Names()) {
        request.gpus.push_back(whole_option("--devices", index, 0, 1023));
    }
    return request;
}

double read_precision(const std::string& text) {
    const bool in_percent = text.ends_with('%');
    const double share =
        parse_number(trim(std::string_view(text).substr(0, text.size() - (in_percent ? 1 : 0)))).value_or(0) /
        (in_percent ? 100 : 1);
    if (share <= 0 || share >= 1) {
        reject(
            "--precision: {} is not accepted; give the interval's half-width as a share of the mean, above 0 and below "
            "100%, such as 0.5% or 0.005",
            excerpt(text));
    }
    return share;
}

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
    return {.hardware = read_hardware(options),
            .precision = options.precision ? read_precision(*options.precision) : 0,
            .storage = study::Storage{options.out, read_overwrite(options), options.keep_trials},
            .command = context.command_line,
            .cluster = context.cluster};
}

}  // namespace skybid::cli
