#include "host/cli/inputs.hpp"

#include "host/cli/console.hpp"
#include "host/io/overrides.hpp"

namespace skybid::cli {
namespace {

int whole_option(const char* name, const std::string& text, int low, int high) {
    const Document value = option_value(name, text);
    return Field(value).index(low, high);
}

Scenario market_scenario(const Context& context, const Document& document) {
    Scenario scenario = read_market_header(context.models, Field(document));
    scenario.source = document.source;
    apply_overrides(scenario, context.options.overrides);
    return scenario;
}

}  // namespace

GivenScenario::GivenScenario(const Context& context) {
    const ScenarioFile file(context.models, context.options.input);
    const Field root(file.document);
    name = file.name;
    scenario = read_scenario(context.models, root);
    scenario.source = context.options.input;
    apply_overrides(scenario, context.options.overrides);
    if (const auto table = root.find("data")) {
        ProgressBar bar("reading data", "", context.options.quiet);
        data = load_data(scenario.info(), *table, file.path, [&](double done, double all) { bar.update(done, all); });
        scenario.dataset = data.dataset;
    }
    if (data.dataset && !context.options.quiet) {
        tell(data.summary);
    }
    data.warnings.insert(data.warnings.begin(), file.warnings.begin(), file.warnings.end());
    for (const std::string& warning : data.warnings) {
        warn(warning);
    }
}

GivenMarket::GivenMarket(const Context& context)
    : thread_limit(limit_threads(context.options.threads ? read_hardware(context.options).threads : usable_cores())),
      document(read_json_file(context.options.input)),
      scenario(market_scenario(context, document)),
      market(*scenario.model, scenario.setup(0), single_device(context.options, scenario.info()),
             Field(document)["market"]) {
    for (const std::string& warning : market.shape().warnings) {
        warn(warning);
    }
}

HardwareRequest read_hardware(const Options& options) {
    HardwareRequest request;
    if (options.backend) {
        const Document value{"--backend", *options.backend};
        request.backend = static_cast<Backend>(Field(value).choice({"auto", "cpu", "cuda"}));
    }
    request.threads = options.threads ? whole_option("--threads", *options.threads, 1, 1024) : 0;
    request.batch = options.batch ? whole_option("--batch", *options.batch, 1, 1'000'000) : 0;
    for (const std::string& index : options.devices ? split(*options.devices, ',') : Names()) {
        request.gpus.push_back(whole_option("--devices", index, 0, 1023));
    }
    return request;
}

Device single_device(const Options& options, const ModelInfo& info) {
    HardwareRequest request = read_hardware(options);
    if (request.backend == Backend::automatic && request.gpus.empty()) {
        request.backend = Backend::cpu;
    }
    const Hardware hardware = choose_hardware(request, info);
    if (request.backend == Backend::cuda && !info.has_kernels() && !options.quiet) {
        tell("using " + hardware.description);
    }
    return hardware.devices.front();
}

}  // namespace skybid::cli
