#include "python/binding/request.hpp"

#include "host/engine/one_market.hpp"
#include "host/models/catalogue.hpp"
#include "host/study/choices.hpp"
#include "python/binding/schemes.hpp"
#include "python/binding/values.hpp"

namespace skybid::python {
namespace {

study::Options options_of(const Request& request) {
    const auto choice = [&](const char* name) {
        return request.choices.contains(name) ? std::optional(request.choices.at(name)) : std::nullopt;
    };
    study::Options options =
        study::read_choices({choice("precision"), choice("backend"), choice("matching"), choice("threads"),
                             choice("devices"), choice("batch"), request.keep_trials});
    if (request.out) {
        options.storage = study::Storage{request.out, request.overwrite ? Overwrite::allow : Overwrite::refuse};
    }
    options.command = request.call;
    return options;
}

}  // namespace

ScenarioFile scenario_file(const Models& models, const Document& source) {
    const auto* name = source.root.as<std::string>();
    return name != nullptr ? ScenarioFile(models, *name) : ScenarioFile(source);
}

Document market_file(const Document& source) {
    const auto* path = source.root.as<std::string>();
    return path != nullptr ? read_json_file(*path) : source;
}

Call::Call(const Request& request)
    : relay_(request.observer), source_{request.command, to_node(request.source)}, options_(options_of(request)) {
    UserSchemes schemes;
    for (const nb::handle scheme : request.schemes) {
        schemes.push_back(to_user_scheme(scheme, relay_));
    }
    models_ = all_models(schemes);
    overrides_.keys = {request.command, to_node(request.keys)};
    overrides_.held = to_files(request.frames);
    options_.observer = &relay_;
    options_.stop = &relay_.stop;
}

study::ScenarioInput Call::scenario() {
    study::ScenarioInput input = study::load_scenario(models_, scenario_file(models_, source_), overrides_,
                                                      [&](double /*done*/, double /*all*/) { relay_.stop.check(); });
    if (input.data.dataset) {
        relay_.note(input.data.summary);
    }
    options_.tell(&study::Observer::warning, input.data.warnings);
    return input;
}

study::MarketInput Call::market() {
    for (const char* key : {"trials", "seed", "sweep", "data"}) {
        if (overrides_.keys->root.find(key) != nullptr) {
            reject("this is one market, so {} does not apply; give a scenario to audit many", key);
        }
    }
    study::MarketInput input = study::load_market(models_, market_file(source_), overrides_);
    if (input.document.root.find("trial") != nullptr) {
        market_trial = read_market_trial(Field(input.document));
    }
    return input;
}

}  // namespace skybid::python
