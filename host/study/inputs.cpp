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
    input.document = file.document;
    input.overrides = overrides;
    input.overrides.held.clear();
    return input;
}

std::string claims_source(const Models& models, const std::string& source) {
    const std::string shipped = source + "/claims";
    const bool is_shipped = find_name(shipped_scenarios(), shipped) != none;
    return is_shipped && ScenarioFile(models, source).path.empty() ? shipped : source;
}

MarketInput load_market(const Models& models, Document document, const Overrides& overrides) {
    Scenario scenario = read_market_header(models, Field(document));
    scenario.source = document.source;
    apply_overrides(scenario, overrides);
    return {std::move(scenario), "market", std::move(document)};
}

}  // namespace skybid::study
