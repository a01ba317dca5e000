#include "host/study/idle_parameters.hpp"

#include <gmock/gmock.h>

#include "host/study/study.hpp"
#include "tests/support/experiments.hpp"
#include "tests/support/sandbox.hpp"

namespace skybid::test {
namespace {

using testing::HasSubstr;

/// One that the parameter accepts, near this one.
Node another_value(const ParameterInfo& parameter, const Node& value) {
    if (parameter.kind == ParameterKind::choice) {
        return parameter.choices[value.text() == parameter.choices[0] ? 1 : 0];
    }
    if (parameter.kind == ParameterKind::boolean) {
        return value != Node(true);
    }
    const auto moved = [&](const Node& number) {
        return number.as<i64>() != nullptr ? Node(*number.as<i64>() + 2) : Node(0.9 * number.number());
    };
    return value.is_number() ? moved(value)
                             : list_of(count_of(value.items()), [&](int i) { return moved(value.items()[i]); });
}

/// A small scenario that lacks what is required.
study::ScenarioInput lacking(const std::string& model, const Requirement& needed) {
    static const std::map<std::string, Names> small{{"stackelberg", {"users=12", "generations=4"}},
                                                    {"procurement", {"slots=3", "uavs=5", "battery_wh=5"}},
                                                    {"bargaining", {"slots=30"}},
                                                    {"mission_planning", {"uavs=1", "areas=1", "task_mbit=0.5"}}};
    const std::string source = needed.kind == Requirement::Kind::no_data ? model + "/own_trace" : model;
    study::ScenarioInput input = study::load_scenario(
        models(), source, {.sets = small.contains(model) ? small.at(model) : Names(), .trials = "3"},
        [](double, double) {});
    Scenario& scenario = input.scenario;
    scenario.sweep.clear();
    if (needed.kind == Requirement::Kind::scheme) {
        scenario.schemes = usual_schemes(scenario.info());
        std::erase_if(scenario.schemes, [&](int scheme) {
            return find_name(needed.values, scenario.info().schemes[scheme].name) != none;
        });
    }
    for (const ParameterInfo& key : scenario.info().parameters) {
        const bool has_value = key.name == needed.key && display(key, key.fallback) == needed.values[0];
        if (has_value && needed.kind == Requirement::Kind::value) {
            scenario.parameters.set(key.name, another_value(key, key.fallback));
        } else if (key.name == needed.key && needed.kind == Requirement::Kind::other_value) {
            const Document value = option_value("test", needed.values[0]);
            scenario.parameters.set(key.name, key.normalise(Field(value)));
        }
    }
    return input;
}

TEST(IdleParameters, WhatIsSaidToHaveNoEffectHasNone) {
    const study::Options on_cpu{.hardware = {.backend = Backend::cpu}};
    for (const auto& model : models()) {
        const ModelInfo& info = model->info();
        for (const Requirement& needed : info.requirements) {
            const study::ScenarioInput usual = lacking(info.name, needed);
            const Document market{"market", study::sample(usual.scenario, 0)};
            const auto results = [&](const Scenario& scenario) {
                return needed.kind == Requirement::Kind::drawn_market
                           ? to_json(study::solve({scenario, "", market}).document)
                           : files_of(study::run({scenario}, on_cpu)).at("summary.csv");
            };
            Scenario changed = usual.scenario;
            changed.schemes = changed.schemes.empty() ? usual_schemes(info) : changed.schemes;
            const std::string before = results(changed);
            for (const std::string& name : needed.parameters) {
                const ParameterInfo& parameter = info.parameters.at(find_name(names_of(info.parameters), name));
                changed.parameters.set(name, another_value(parameter, changed.parameters.at(name)));
            }
            EXPECT_EQ(results(changed), before) << info.name << ": " << join(needed.parameters);
            study::IdleParameters idle;
            if (needed.kind == Requirement::Kind::drawn_market) {
                idle.add_market(changed, needed.parameters);
            } else {
                idle.add(changed);
            }
            EXPECT_TRUE(idle.is_idle(needed.parameters[0]) && !idle.warnings().empty()) << join(needed.parameters);
        }
    }
}

TEST(IdleParameters, EveryCommandWarns) {
    const Sandbox box;
    box.must("cp " + shell_word(source_path("tests/fixtures/wrong_answers")) +
             "/*.toml . && skybid sample double_auction > m.json");
    for (const auto& [command, warning] : std::map<std::string, std::string>{
             {"run idle_parameter.toml", "rician_k_db has no effect here, since it needs fading = rician"},
             {"run beyond_the_law.toml", "urban is made for 2 GHz"},
             {"sample beyond_the_law.toml", "urban is made for 2 GHz"},
             {"audit idle_parameter.toml --trials 1", "rician_k_db has no effect"},
             {"claims peak.toml --set delegates=3", "delegates has no effect here, since it needs consensus = true"},
             {"solve m.json --set uavs=3", "uavs has no effect here, since it only says how markets are drawn"},
             {"run stackelberg --sweep block_mbit=1,2 --sweep uavs=1,2 --trials 2", "block_mbit changes no mean"},
             {"run double_auction --sweep uavs=1,2 --set uavs=3 --trials 2", "uavs has both --set and --sweep"},
             {"run double_auction --schemes tim --schemes=sbda --trials 2", "--schemes stands twice"},
             {"run double_auction --sweep uavs=1,2 --sweep uavs=3 --trials 2", "uavs has --sweep twice"},
             {"ledger record beyond_the_law.toml --trials 1", "the scenario's list is not used"}}) {
        EXPECT_THAT(box.shell("skybid " + command + " --backend cpu --quiet").err, HasSubstr(warning)) << command;
    }
    EXPECT_EQ(box.shell("skybid run idle_parameter.toml --sweep fading=none,rician --backend cpu --quiet").err, "");
}

}  // namespace
}  // namespace skybid::test
