#include <gtest/gtest.h>

#include "host/base/json.hpp"
#include "kernels/bargaining/negotiation.hpp"
#include "tests/support/experiments.hpp"

// The other readings of the papers, which parameters and later schemes offer.
namespace skybid::test {
namespace {

TEST(PaperReadings, Line14TakesTheServerWithTheHighestLosingBid) {
    // UAV 0 leads at both cheap servers. It would gain 0.4 at the first, and pay more at the second.
    Node file = parse_json(R"({"model": "double_auction", "market": {"task_types": 1,
        "uavs": [{"tasks": [0], "bids": [0.9, 0.9, 0, 0]}, {"tasks": [0], "bids": [0.5, 0.8, 0, 0]}],
        "servers": [{"idle_apps": [0], "ask": 0.1}, {"idle_apps": [0], "ask": 0.2},
                    {"idle_apps": [0], "ask": 0.3}, {"idle_apps": [0], "ask": 0.4}]}})",
                           "test")
                    .root;
    const auto utility = [&] { return solve(file, "sbda").at("sbda").at("metrics").at("buyer_utility").number(); };
    EXPECT_NEAR(utility(), (0.9 - 0.5) + (0.8 - 0.3), 1e-6);
    file.set("parameters", Node::Table{{"seller_choice", "highest_losing_bid"}});
    EXPECT_NEAR(utility(), (0.9 - 0.8) + (0.5 - 0.3), 1e-6);
}

double leader_value_with(const std::string& changes) {
    return Means(scenario_of("stackelberg", "uavs = 2, users = 10, " + changes, "dara"), 100)
        .of("dara", "leader_value")
        .average();
}

TEST(PaperReadings, TheRewardsOfEq21ActAsOne) {
    // (400 / 4 + 25 * 2) / 2 + 25 = 100.
    EXPECT_NEAR(
        leader_value_with("pricing = 'exact', mining_reward_coins = 400, halvings = 2, block_mbit = 2, "
                          "block_coins_per_mbit = 25, block_loss_per_mbit = 0.34657359, participation_coins = 25"),
        leader_value_with("pricing = 'exact'"), 1e-3);
}

TEST(PaperReadings, ThePapersSearchImprovesTowardsTheOptimum) {
    const double best = leader_value_with("pricing = 'exact'");
    for (const std::string reading : {"roulette = 'raw'", "replacement = 'weak'"}) {
        const double found = leader_value_with(reading);
        EXPECT_NE(found, leader_value_with("generations = 50"));
        EXPECT_GT(found, leader_value_with(reading + ", generations = 5"));
        EXPECT_LE(found, best);
        EXPECT_GT(leader_value_with(reading + ", generations = 1000"), 0.99 * best);
    }
}

TEST(PaperReadings, TracWithoutXorIsCheaperAndInfeasible) {
    const Scenario scenario = scenario_of("procurement", "slots = 1", "trac,trac_no_xor");
    const Means means(scenario, 200);
    EXPECT_LT(means.of("trac_no_xor", "social_cost").average(), 0.95 * means.of("trac", "social_cost").average());
    const auto rows = audit(scenario, 5);
    EXPECT_EQ(rows.at("trac feasibility").violations, 0);
    EXPECT_GT(rows.at("trac_no_xor feasibility").violations, 0);
}

TEST(PaperReadings, PterosDualsBoundTheOptimumFromBelow) {
    for (u64 trial = 0; trial < 10; ++trial) {
        const Node schemes =
            solve(sample(scenario_of("procurement", "slots = 1, duals = true"), trial), "ptero,optimal");
        const Node& duals = schemes.at("ptero").at("slots").items()[0].at("duals");
        double value = 0;
        for (const Node& price : duals.at("task_prices").items()) {
            value += price.number();
        }
        for (const Node& slack : duals.at("offer_slacks").items()) {
            value -= slack.number();
        }
        EXPECT_LE(value, schemes.at("optimal").at("metrics").at("social_cost").number());
        EXPECT_GE(1.0001 * duals.at("alpha").number() * value,
                  schemes.at("ptero").at("metrics").at("social_cost").number());
    }
}

TEST(PaperReadings, AFrequencyForEachCoreLeavesNoBlockingPair) {
    const auto rows = audit(scenario_of("bargaining", "slots = 100, frequency = 'per_core'", "tjcct,game"), 10);
    EXPECT_EQ(rows.at("tjcct stability").violations, 0);
    EXPECT_EQ(rows.at("tjcct feasibility").violations + rows.at("game feasibility").violations, 0);
}

// An independent implementation gives 29.5 and 189.
TEST(PaperReadings, BargainingsOtherTwoGiveTheirKnownMeans) {
    Means(scenario_of("bargaining", "shares = 'printed'", "tjcct"), 200).expect("tjcct", "server_revenue", 29.5, 0.3);
    EXPECT_LT(Means(scenario_of("bargaining", "cooperative_limit = 'running_task'", "cooperative"), 100)
                  .of("cooperative", "system_utility")
                  .average(),
              200);
}

TEST(PaperReadings, ThePrintedShareIsEq15b) {
    // With discount factors of 0.9 and 0.5, and two offers each.
    EXPECT_NEAR(bargaining::server_share(0.1F, 0.5F, 2, bargaining::Shares::printed),
                0.1 * (2 - 0.45 - 0.45 * 0.45) / (1 - 0.45), 1e-6);
}

}  // namespace
}  // namespace skybid::test
