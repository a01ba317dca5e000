#include <gmock/gmock.h>

#include <array>
#include <cmath>
#include <utility>

#include "host/models/stackelberg/audit.hpp"
#include "tests/support/experiments.hpp"
#include "tests/support/to_reference.hpp"

namespace skybid::test {
namespace {

using namespace stackelberg;

/// One sampled community, priced.
struct Sampled {
    Sampled(const std::string& changes, u64 trial, Pricing pricing)
        : scenario(scenario_of("stackelberg", changes)),
          context(context_of<ModelParts>(*scenario.model, scenario.setup(0))),
          file{"", sample(scenario, trial)},
          store(context, drawn_sizes(context), *stream, 1),
          repricer(context, pricing, read()),
          priced(repricer.price()) {}

    Community read() {
        Fields::read(Field(file)["market"], [&](Fields& fields) { declare_fields(fields, store.community(0)); });
        return store.community(0);
    }

    [[nodiscard]] Pair pair(int uav, int cluster) const {
        return pair_of(priced.clusters, 0, uav, cluster, context.parameters.mining_reward_coins);
    }
    [[nodiscard]] int score(int uav, int cluster) const {
        return pair(uav, cluster).score(priced.genomes[priced.pair_index(uav, cluster)]);
    }

    Scenario scenario;
    Context context;
    Document file;
    std::unique_ptr<Stream> stream = open_stream({});
    Store store;
    Repricer repricer;
    Priced priced;
};

// About two default markets in a thousand hold a pair whose codes differ in float32.
TEST(Stackelberg, AgreesWithTheReferenceUnderExactPricingSlow) {
    EXPECT_LE(disagreements(scenario_of("stackelberg", "pricing = 'exact'"), 100, solve_by_reference, 1e-3), 2);
    for (const char* changes : {"uavs = 1, users = 9, clusters = 1", "uavs = 7, users = 13, demand = 'rational'",
                                "uavs = 0", "users = 0", "bandwidth_mhz = [0.1, 1], users = 10"}) {
        EXPECT_LE(disagreements(scenario_of("stackelberg", std::string("pricing = 'exact', ") + changes), 30,
                                solve_by_reference, 1e-3),
                  1)
            << changes;
    }
}

TEST(Stackelberg, ClustersAsTheReferenceDoes) {
    for (int trial = 0; trial < 50; ++trial) {
        const auto given = to_stackelberg(sample(scenario_of("stackelberg"), trial));
        std::vector<reference::stackelberg::User> users = given.market.users;
        label_by_k_means(users, 8);
        EXPECT_TRUE(std::equal(users.begin(), users.end(), given.market.users.begin(),
                               [](const auto& a, const auto& b) { return a.cluster == b.cluster; }));
    }
}

TEST(Stackelberg, ExactPricingEqualsASearchOfEveryPricePairSlow) {
    for (int trial = 0; trial < 4; ++trial) {
        const Sampled market(
            trial % 2 == 0
                ? "uavs = 2, users = 10"
                : "uavs = 2, users = 8, demand = 'rational', bandwidth_mhz = [0.3, 3], mining_reward_coins = 300",
            trial, Pricing::exact);
        const auto given = to_stackelberg(market.file.root);
        for (int index = 0; index < 4; ++index) {
            const Pair pair = market.pair(index / 2, index % 2);
            const reference::stackelberg::Leader leader = leaders(given.parameters, given.market)[index / 2][index % 2];
            int best = infeasible;
            double best_in_double = 0;
            for (int genome = 0; genome <= no_sale; ++genome) {
                best = max(best, pair.score(genome));
                best_in_double = max(best_in_double, leader.value(genome / 1024, genome % 1024));
            }
            EXPECT_EQ(market.score(index / 2, index % 2), best);
            EXPECT_NEAR(value_of(best), best_in_double, 1e-5 * best_in_double);
        }
    }
}

// The gaps were measured with an independent float64 implementation.
TEST(Stackelberg, TheGeneticSearchClosesInOnTheExactValueAndNeverPassesItSlow) {
    std::vector<double> gaps(51);
    double pairs = 0;
    for (int trial = 0; trial < 300; ++trial) {
        const Sampled genetic("", trial, Pricing::genetic);
        const Sampled exact("", trial, Pricing::exact);
        for (int index = 0; index < 5 * exact.priced.cluster_count(); ++index, ++pairs) {
            const int best = exact.score(index % 5, index / 5);
            for (int generation = 0; generation <= 50; ++generation) {
                const int found = genetic.pair(index % 5, index / 5)
                                      .score(row(genetic.priced.champions,
                                                 genetic.priced.pair_index(index % 5, index / 5), 51)[generation]);
                ASSERT_TRUE(found >= 0 && found <= best);
                gaps[generation] += 100 * (1 - value_of(found) / value_of(best));
            }
        }
    }
    EXPECT_TRUE(std::is_sorted(gaps.rbegin(), gaps.rend()));
    for (const auto& [generation, gap] :
         {std::pair(0, 12.0), std::pair(5, 4.2), std::pair(10, 2.3), std::pair(20, 1.1), std::pair(50, 0.43)}) {
        EXPECT_NEAR(gaps[generation] / pairs, gap, 0.08 * gap) << generation;
    }
}

TEST(Stackelberg, AnyEvenPopulationSearches) {
    const double exact = Means(scenario_of("stackelberg", "uavs = 2, users = 10, pricing = 'exact'", "dara"), 10)
                             .of("dara", "leader_value")
                             .mean;
    double before = 0;
    for (const int population : {2, 14, 48, 250}) {
        const double value =
            Means(scenario_of("stackelberg", fmt::format("uavs = 2, users = 10, population = {}", population), "dara"),
                  10)
                .of("dara", "leader_value")
                .mean;
        EXPECT_TRUE(value > before && value <= exact * (1 + 1e-6)) << population;
        before = value;
    }
}

TEST(Stackelberg, MutationFlipsEachBitIndependently) {
    for (const double chance : {0.0, 0.05, 0.5, 1.0}) {
        const std::vector<u32> table = mutation_table(chance);
        std::vector<double> mass(code_count);
        for (int flips = 0; flips < code_count; ++flips) {
            mass[flips] += (table[flips] >> 10U) * 0x1p-32;
            mass[table[flips] & 1023U] += 0x1p-10 - (table[flips] >> 10U) * 0x1p-32;
        }
        for (u32 flips = 0; flips < code_count; ++flips) {
            EXPECT_NEAR(mass[flips],
                        std::pow(chance, std::popcount(flips)) * std::pow(1 - chance, 10 - std::popcount(flips)), 3e-7);
        }
    }
}

TEST(Stackelberg, MeansAreThoseOfAnIndependentImplementationSlow) {
    const Means genetic(scenario_of("stackelberg"), 4000);
    const Means exact(scenario_of("stackelberg", "pricing = 'exact'"), 4000);
    const Names schemes{"dara", "rsa", "rsfp", "sfa", "gaa", "stable", "optimal"};
    for (int i = 0; i < 7; ++i) {
        const double half = std::array{5, 8, 8, 6, 6, 5, 5}[i];
        genetic.expect(schemes[i], "social_welfare", std::array{1415, 1129, 1071, 1415, 1325, 1419, 1449}[i], half);
        exact.expect(schemes[i], "social_welfare", std::array{1435, 1146, 1071, 1437, 1354, 1438, 1465}[i], half);
        genetic.expect(schemes[i], "blocking_pairs", std::array{0.60, 12.2, 12.4, 3.3, 7.3, 0.0, 2.4}[i],
                       std::array{0.05, 0.25, 0.25, 0.15, 0.15, 0.0, 0.15}[i]);
    }
    EXPECT_EQ(genetic.of("stable", "blocking_pairs").greatest, 0);
    EXPECT_NEAR(genetic.series("dara", 0, 50), genetic.of("dara", "uav_utility").mean, 1e-4);
    EXPECT_NEAR(genetic.series("dara", 1, 50), genetic.of("dara", "user_utility").mean, 1e-4);
}

TEST(Stackelberg, TheAuditFindsWhatAnIndependentOneDidSlow) {
    const auto rows = audit(scenario_of("stackelberg", "", "dara,stable"), 400);
    EXPECT_NEAR(share_of_markets(rows.at("dara stability")), 0.39, 0.07);
    EXPECT_NEAR(share_of_markets(rows.at("dara welfare_optimality")), 0.89, 0.05);
    EXPECT_NEAR(share_of_markets(rows.at("dara individual_rationality")), 0.055, 0.035);
    EXPECT_NEAR(share_of_cases(rows.at("dara tasks_can_run")), 0.185, 0.012);
    EXPECT_NEAR(share_of_cases(rows.at("dara leader_optimality")), 0.81, 0.025);
    EXPECT_NEAR(share_of_cases(rows.at("dara follower_optimality")), 0.57, 0.04);
    EXPECT_NEAR(share_of_cases(rows.at("dara truthfulness")), 0.66, 0.06);
    EXPECT_NEAR(share_of_cases(rows.at("dara uav_truthfulness")), 0.17, 0.055);
    for (const char* name : {"dara feasibility", "dara budget_balance", "stable stability"}) {
        EXPECT_EQ(rows.at(name).violations, 0) << name;
    }
    EXPECT_EQ(audit(scenario_of("stackelberg", "demand = 'rational', users = 10", "dara"), 50)
                  .at("dara follower_optimality")
                  .violations,
              0);
}

TEST(Stackelberg, TheAuditFindsTheFaultsWorkedByHand) {
    const auto found = audit(case_file("stackelberg", "one_user"), "dara");
    EXPECT_NEAR(found.at("dara individual_rationality").worst, 8.840, 1e-3);
    EXPECT_NEAR(found.at("dara truthfulness").worst, 8.840 + 2.859, 1e-3);
    EXPECT_GT(audit(case_file("stackelberg", "nothing_fits"), "dara").at("dara uav_rationality").violations, 0);
    EXPECT_THAT(audit(case_file("stackelberg", "blocking_pair"), "dara").at("dara stability").note,
                testing::StartsWith("UAV 1 and cluster 1"));
}

TEST(Stackelberg, TheAuditCatchesCookedBooks) {
    const Sampled market("", 0, Pricing::exact);
    Clearing clearing(market.context, market.store);
    clearing.report(market.priced);
    const Settlement settlement = clearing.settle(market.context.scheme(0));
    settlement.trades[0].bandwidth_mhz += 30;
    Findings findings(1, count_of(declared_properties()), Notes::written);
    audit_books(market.priced, clearing.table(market.context.scheme(0)).market(), settlement, findings, 0);
    EXPECT_THAT(findings.at(0, static_cast<int>(Property::feasibility)).note, testing::HasSubstr("more than it has"));
    EXPECT_EQ(findings.at(0, static_cast<int>(Property::budget_balance)).violations, 1);
}

}  // namespace
}  // namespace skybid::test
