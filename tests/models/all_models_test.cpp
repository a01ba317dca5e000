#include <gmock/gmock.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <map>

#include "host/base/json.hpp"
#include "host/io/scenario_file.hpp"
#include "tests/support/experiments.hpp"
#include "tests/support/properties.hpp"
#include "tests/support/sandbox.hpp"
#include "tests/support/to_reference.hpp"

namespace skybid::test {
namespace {

class EveryModel : public testing::TestWithParam<const char*> {
  protected:
    const Scenario defaults = scenario_of(GetParam());
    const ModelInfo& info = defaults.info();
};

void expect_case(const Node& file, const std::string& scheme,
                 const std::function<double(const std::string& metric)>& value_of) {
    for (const Entry& metric : file.at("expected").at(scheme).entries()) {
        const double expected = metric.value.number();
        const double found = value_of(metric.key);
        EXPECT_EQ(is_defined(found), is_defined(expected)) << scheme << " " << metric.key;
        EXPECT_FALSE(std::abs(found - expected) >
                     file.at("tolerance").at(scheme).at(metric.key).number() * std::abs(expected) + 1e-6)
            << scheme << " " << metric.key << ": " << found << " for " << expected;
    }
}

TEST_P(EveryModel, PassesItsCases) {
    const std::vector<std::string> paths = source_files(std::string("tests/cases/") + GetParam());
    EXPECT_EQ(paths.size(), 6);
    for (const std::string& path : paths) {
        SCOPED_TRACE(path);
        const Node file = read_json_file(path).root;
        const Node solution = solve(file);
        for (const Entry& scheme : solution.entries()) {
            expect_case(file, scheme.key,
                        [&](const std::string& metric) { return scheme.value.at("metrics").at(metric).number(); });
        }
    }
}

void expect_reference_to_pass(const ModelInfo& info, Node file) {
    if (Node parameters = file.at("parameters");
        info.name == "mission_planning" && parameters.find("max_slots") == nullptr) {
        // Above every plan here; a dense search of 400 slots takes minutes to give up.
        parameters.set("max_slots", 80);
        file.set("parameters", parameters);
    }
    Names schemes;
    for (const int scheme : usual_schemes(info)) {
        schemes.push_back(info.schemes[scheme].name);
    }
    if (info.name == "procurement") {
        std::erase(schemes, "optimal");  // It only enumerates.
    }
    const std::vector<std::vector<double>> results = solve_by_reference(file, schemes);
    for (int i = 0; i < count_of(schemes); ++i) {
        expect_case(file, schemes[i], [&](const std::string& metric) {
            return results[i].at(find_name(names_of(info.metrics), metric));
        });
    }
}

TEST_P(EveryModel, ItsReferencePassesTheCasesSlow) {
    for (const std::string& path : source_files(std::string("tests/cases/") + GetParam())) {
        SCOPED_TRACE(path);
        if (info.name != "mission_planning" || path.ends_with("by_hand.json")) {
            expect_reference_to_pass(info, read_json_file(path).root);
        }
    }
}

TEST(MissionPlanning, ItsReferencePassesTheCasesAtFullSize) {
    for (const std::string& path : source_files("tests/cases/mission_planning")) {
        SCOPED_TRACE(path);
        expect_reference_to_pass(scenario_of("mission_planning").info(), read_json_file(path).root);
    }
}

TEST_P(EveryModel, ShippedScenariosRunSlow) {
    const Sandbox box;
    const Names scenarios = shipped_scenarios(GetParam());
    EXPECT_GE(scenarios.size(), 3);
    for (const std::string& name : scenarios) {
        box.must("skybid run " + name + " --trials 2 --backend cpu --overwrite --out r");
        const Finished search = box.shell("grep -iwE 'nan|inf' r/*.csv r/report.html r/figures/*.svg");
        EXPECT_EQ(search.status, 1) << name << search.out << search.err;  // 2 is for a file that is missing.
    }
}

/// Any value that a parameter accepts, the ends most of all; sizes stay small, so that a case is quick.
Node any_value(const ParameterInfo& parameter) {
    const std::map<std::string, double> largest{
        {"uavs", 4},    {"servers", 7},      {"users", 12},      {"areas", 2},       {"slots", 12},
        {"devices", 4}, {"max_slots", 40},   {"population", 40}, {"generations", 6}, {"negotiation_steps", 10},
        {"rounds", 3},  {"arrival_means", 5}};
    const bool whole = parameter.kind == ParameterKind::integer || parameter.kind == ParameterKind::integer_range;
    const double low = parameter.bounds.low;
    const double high = largest.contains(parameter.name) ? largest.at(parameter.name) : parameter.bounds.high;
    const auto number = [&] {
        const double share = *rc::gen::resize(100, rc::gen::inRange(-20, 120)) / 100.0;
        const double value = clamp(low > 0 ? low * std::pow(high / low, share)
                                           : low + (high - low) * std::pow(max(share, 0.0), high > 1e3 ? 8 : 1),
                                   low, high);
        return parameter.name == "population" ? 2 * std::floor(value / 2) : whole ? std::floor(value) : value;
    };
    switch (parameter.kind) {
        case ParameterKind::boolean: return *rc::gen::arbitrary<bool>();
        case ParameterKind::choice: return *rc::gen::elementOf(parameter.choices);
        case ParameterKind::list:
            return list_of(static_cast<int>(min<i64>(3, parameter.lengths.high)), [&](int /*i*/) { return number(); });
        case ParameterKind::range:
        case ParameterKind::integer_range: {
            const std::array ends{number(), number()};
            return Node::List{min(ends[0], ends[1]), max(ends[0], ends[1])};
        }
        default: return number();
    }
}

void drop_refused_radio(const ModelInfo& info, Node& changes) {
    const Node* channel = changes.find("channel");
    if (channel == nullptr || !channel->text().ends_with("_av") || info.name == "mission_planning") {
        changes.erase("shadowing");
    }
    if (info.name == "mission_planning" && changes.find("channel") != nullptr) {
        changes.set("channel", "free_space");
    }
    if (info.name == "mission_planning") {
        changes.erase("fading");
    }
}

TEST_P(EveryModel, AnyParametersGiveFiniteFeasibleAndRepeatableTrials) {
    check_property(std::getenv("SKYBID_CASES") != nullptr ? std::stoi(std::getenv("SKYBID_CASES")) : 80, [&] {
        Node changes = Node::Table();
        const int one_in = *rc::gen::element(1, 3, 10);
        for (const ParameterInfo& parameter : info.parameters) {
            if (find_name({"uavs", "servers", "users", "areas", "slots", "max_slots", "generations", "arrival_means"},
                          parameter.name) != none ||
                *rc::gen::resize(100, rc::gen::inRange(0, one_in)) == 0) {
                changes.set(parameter.name, any_value(parameter));
            }
        }
        drop_refused_radio(info, changes);
        const Document document{"parameters", changes};
        Scenario scenario = defaults;
        set_parameters(scenario, Field(document));
        const auto trial = *rc::gen::resize(100, rc::gen::inRange<u64>(0, max_trials));
        RC_LOG() << scenario.sample_arguments(0, trial);

        OneMarket market(*scenario.model, scenario.setup(0), {}, trial);
        const Row row = market.measure();
        const std::span<const double> values = row.values();
        RC_ASSERT(std::none_of(values.begin(), values.end(), [](double value) { return std::isinf(value); }));
        RC_ASSERT(info.name == "mission_planning" || is_defined(values[headline_index(info)]));
        const Node file = parse_json(to_json(market.file()), "sample").root;
        RC_ASSERT(to_json(solve(file)) == to_json(market.solution().at("schemes")));
        const Findings findings = market.audit();
        for (int slot = 0; slot < count_of(scenario.schemes); ++slot) {
            RC_ASSERT(findings.at(slot, 0).note == std::string());
        }
    });
}

TEST_P(EveryModel, SolvingASampleGivesTheRunsOwnTrialSlow) {
    const Sandbox box;
    const std::string paper = defaults.scheme_name(defaults.subject_slot());
    box.must(fmt::format("skybid run {} --schemes {} --backend cpu --seed 9 --trials 4 --keep-trials --out r",
                         GetParam(), paper));
    const Node solved =
        parse_json(box.must(fmt::format("skybid sample {} --seed 9 --trial 3 | skybid solve - --schemes {}", GetParam(),
                                        paper)),
                   "")
            .root;
    std::string expected = "3," + paper;
    for (const Entry& metric : solved.at("schemes").at(paper).at("metrics").entries()) {
        expected += "," + (metric.value.is_null() ? "" : to_json(metric.value));
    }
    EXPECT_EQ(box.must("tail -1 r/trials.csv"), expected + "\n");
}

INSTANTIATE_TEST_SUITE_P(Models, EveryModel,
                         testing::Values("double_auction", "stackelberg", "procurement", "bargaining",
                                         "mission_planning"),
                         [](const auto& model) { return model.param; });

}  // namespace
}  // namespace skybid::test
