
#include "host/study/inputs.hpp"

#include "host/engine/one_market.hpp"

namespace skybid::study {

ScenarioInput load_scenario(const Models& models, const std::string& source, const Overrides& overrides,
                            const std::function<void(double, double)>& on_progress) {
    return load_scenario(models, ScenarioFile(models, source), overrides, on_progress);
}

ScenarioInput load_scenario(const Models& models, const ScenarioFile& file, const Overrides& overrides,
                            const std::function<void(double, double)>& on_progress) {
    const Field root(file.document);
    ScenarioInput input{read_scenario(models, root), file.name};
    input.scenario.source = file.document.source;
    apply_overrides(input.scenario, overrides);
    if (const auto own = overrides.keys ? Field(*overrides.keys).find("data") : std::nullopt) {
        input.data = load_data(input.scenario.info(), *own, "", overrides.held, on_progress);
    } else if (const auto table = root.find("data")) {
        input.data = load_data(input.scenario.info(), *table, file.path, {}, on_progress);
    }
    input.scenario.dataset = input.data.dataset;
    input.data.warnings.insert(input.data.warnings.begin(), file.warnings.begin(), file.warnings.end());
    return input;
}

MarketInput load_market(const Models& models, Document document, const Overrides& overrides) {
    Scenario scenario = read_market_header(models, Field(document));
    scenario.source = document.source;
    apply_overrides(scenario, overrides);
    return {std::move(scenario), "market", std::move(document)};
}

}  // namespace skybid::study
