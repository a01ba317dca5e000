#include <gmock/gmock.h>

#include "host/base/json.hpp"
#include "host/models/catalogue.hpp"
#include "host/shrink/search.hpp"
#include "host/study/study.hpp"
#include "skybid/double_auction.hpp"
#include "tests/support/experiments.hpp"
#include "tests/support/sandbox.hpp"

namespace skybid::test {
namespace {

using testing::HasSubstr;

TEST(Shrinking, DroppingAnItemMendsWhatDependsOnIt) {
    const Node market =
        parse_json(
            R"({"a": [10, 11, 12], "b": [{"of": 0, "each": [7, 0, 1, 2]}, {"of": 1, "each": [7, 0, 1, 2]}, {"of": 2, "each": [8, 0, 1, 2]}]})",
            "")
            .root;
    EXPECT_EQ(
        shrink::without_items(market, {"a", {{"b/*/each", 1}}, {"b/*/of"}}, "a", {1}),
        parse_json(R"({"a": [10, 12], "b": [{"of": 0, "each": [7, 0, 2]}, {"of": 1, "each": [8, 0, 2]}]})", "").root);
}

TEST(Shrinking, APlantedCauseIsAllThatIsLeftAndItIsRounded) {
    const Node market =
        Node::Table{{"values", list_of(500, [](int i) { return i == 77 || i == 400 ? 5.4321 : 0.123; })}};
    const Node small = shrink::smallest(market, {{"values"}}, [](const Node& own) {
        const Node::List& values = own.at("values").items();
        return std::count_if(values.begin(), values.end(), [](const Node& value) { return value.number() > 5.42; }) ==
               2;
    });
    EXPECT_EQ(to_json(small.at("values")), "[5.43, 5.43]");
}

TEST(Shrinking, ItsTriesAreLimited) {
    int tries = 0;
    const Node market = Node::Table{{"values", list_of(1200, [](int i) { return i + 0.123456; })}};
    EXPECT_EQ(shrink::smallest(market, {{"values"}}, [&](const Node& /*own*/) { return ++tries < 0; }), market);
    EXPECT_EQ(tries, 2000);
}

study::Audit audit_of(Scenario scenario, u64 trials, int threads = 0) {
    scenario.trials = trials;
    return study::audit(study::ScenarioInput{std::move(scenario)},
                        {.hardware = {.backend = Backend::cpu, .threads = threads}});
}

int players_in(const Node& file) {
    return count_of(file.at("market").at("uavs").items()) + count_of(file.at("market").at("servers").items());
}

TEST(Shrinking, SbdasLieNeedsAtMostEightPlayers) {
    Scenario scenario = scenario_of("double_auction", "", "sbda");
    for (scenario.seed = 1; scenario.seed <= 10; ++scenario.seed) {
        const study::Counterexample found = audit_of(scenario, 10).counterexamples.at(0);
        EXPECT_EQ(players_in(found.file), 40);
        EXPECT_LE(players_in(found.small_file), 8);
        EXPECT_LT(std::stod(found.story.outcomes.at(1).at(2)), std::stod(found.story.outcomes.at(2).at(2)));
    }
}

TEST(Shrinking, EverySmallCounterexampleIsConfirmedAndThreadsChangeNoneSlow) {
    for (const auto& [model, changes] :
         std::map<std::string, std::string>{{"double_auction", "fading = 'rician'"},
                                            {"stackelberg", "uavs = 3, users = 12, channel = 'urban'"},
                                            {"procurement", "slots = 2, uavs = 6, users = 20"},
                                            {"bargaining", "slots = 30, area_m = 50, channel = 'urban'"},
                                            {"mission_planning", "uavs = 3, areas = 3, task_mbit = 1"}}) {
        const study::Audit found = audit_of(scenario_of(model, changes), 4, 2);
        EXPECT_TRUE(files_of(found).at("audit.html") ==
                    files_of(audit_of(scenario_of(model, changes), 4, 1)).at("audit.html"));
        EXPECT_FALSE(found.counterexamples.empty()) << model;
        for (const study::Counterexample& own : found.counterexamples) {
            const Names words = split(split(own.note, ':')[0], ' ');
            const Node file = parse_json(to_json(own.small_file), "small").root;
            EXPECT_THAT(file.at("note").text(),
                        testing::EndsWith(": " + audit(file, words.back()).at(words.back() + " " + words[2]).note));
            EXPECT_LT(shrink::count_numbers(file.at("market")), shrink::count_numbers(own.file.at("market")) / 2)
                << own.name;
        }
    }
}

TEST(Shrinking, AUsersSchemeThatCrashesOnSmallMarketsStillShrinks) {
    const double_auction::Scheme overcharges = [](const double_auction::Market& market) {
        if (market.uavs.size() < 3) {
            std::abort();
        }
        if (market.servers.empty()) {
            throw std::out_of_range("no server");
        }
        std::vector<double_auction::Trade> trades;
        if (market.uavs[0].has_task(0) && market.servers[0].is_idle(0)) {
            trades.push_back({0, 0, 0, 2, 2});
        }
        return trades;
    };
    const Models own = all_models({{{"mine", "<b>Mine</b>", Origin::user, ""}, overcharges}});
    const study::Audit found = audit_of(scenario_of("double_auction", "", "mine", own), 20);
    EXPECT_EQ(players_in(found.counterexamples.at(0).small_file), 4);
    EXPECT_THAT(files_of(found).at("audit.html"), HasSubstr("&lt;b&gt;Mine&lt;/b&gt; breaks individual rationality"));
}

}  // namespace
}  // namespace skybid::test
