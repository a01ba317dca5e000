#include "host/study/single.hpp"

#include "host/engine/threads.hpp"
#include "host/study/idle_parameters.hpp"
#include "host/study/study.hpp"

namespace skybid::study {

Device single_device(const Options& options) {
    HardwareRequest request = options.hardware;
    if (request.backend == Backend::automatic && request.gpus.empty()) {
        request.backend = Backend::cpu;
    }
    return choose_hardware(request).devices.front();
}

void with_market(const MarketInput& input, const Options& options, const std::function<void(OneMarket&)>& use) {
    const Scenario& scenario = input.scenario;
    IdleParameters idle;
    idle.add_market(scenario, input.overridden);
    options.tell(&Observer::warning, idle.warnings());
    Setup setup = scenario.setup(0);
    setup.stop = options.stop;
    setup.given_trial = read_market_trial(Field(input.document));
    run_on_threads(options.hardware.threads > 0 ? options.hardware.threads : usable_cores(), 1, [&](int /*task*/) {
        OneMarket market(*scenario.model, setup, single_device(options), Field(input.document)["market"]);
        options.tell(&Observer::warning, market.shape().warnings);
        use(market);
    });
}

Node sample(const Scenario& scenario, u64 trial, const Options& options) {
    Setup setup = scenario.setup(0);
    setup.schemes.clear();
    setup.stop = options.stop;
    OneMarket market(*scenario.model, setup, single_device(options), trial);
    Scenario for_any_scheme = scenario;
    for_any_scheme.schemes = all_schemes(scenario.info());
    options.tell(&Observer::warning, idle_parameter_warnings(for_any_scheme));
    options.tell(&Observer::warning, market.shape().warnings);
    return market.file();
}

Solution solve(const MarketInput& input, const Options& options, const std::vector<int>& drawn_slots) {
    Solution solution;
    with_market(input, options, [&](OneMarket& market) {
        solution.document = market.solution();
        for (const int slot : drawn_slots) {
            for (Plot& picture : solution.pictures.emplace_back(market.batch().pictures(0, slot))) {
                picture.name += "_" + input.scenario.scheme_name(slot);
            }
        }
    });
    return solution;
}

}  // namespace skybid::study
