#include "host/study/inputs.hpp"

#include "host/engine/one_market.hpp"
#include "host/study/repeating.hpp"

namespace skybid::study {

ScenarioInput load_scenario(const Models& models, const std::string& source, const Overrides& overrides,
                            const std::function<void(double, double)>& on_progress) {
    return load_scenario(models, ScenarioFile(models, source), overrides, on_progress);
}

ScenarioInput load_scenario(const Models& models, const ScenarioFile& file, const Overrides& overrides,
                            const std::function<void(double, double)>& on_progress) {
    const Field root(file.document);
    const bool repeats = !file.record.is_null();
    if (repeats) {
        require_recorded_schemes(models, file);
    }
    ScenarioInput input{read_scenario(models, root), file.name};
    input.scenario.source = file.document.source;
    apply_overrides(input.scenario, overrides);
    if (const auto own = overrides.keys ? Field(*overrides.keys).find("data") : std::nullopt) {
        input.data = load_data(input.scenario.info(), *own, "", overrides.held, on_progress);
    } else if (const auto table = root.find("data")) {
        input.data_origin = repeats ? origin_of_data(file) : file.path;
        input.data = load_data(input.scenario.info(), *table, input.data_origin, {}, on_progress);
    }
    input.scenario.dataset = input.data.dataset;
    input.precision = repeats ? recorded_precision(file) : 0;
    for (const Names& lines : {repeats ? differences_from_record(file, input.scenario) : Names(),
                               set_and_swept_warnings(root, overrides), file.warnings}) {
        input.data.warnings.insert(input.data.warnings.begin(), lines.begin(), lines.end());
    }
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
    const Node own = scenario.parameters;
    apply_overrides(scenario, overrides);
    Names changed = overridden_parameters(overrides);
    std::erase_if(changed, [&](const std::string& name) { return scenario.parameters.at(name) == own.at(name); });
    return {std::move(scenario), "market", std::move(document), changed};
}

}  // namespace skybid::study
