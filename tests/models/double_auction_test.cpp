#include <gmock/gmock.h>

#include <array>
#include <cmath>
#include <utility>

#include "host/models/double_auction/parameters.hpp"
#include "tests/support/experiments.hpp"
#include "tests/support/to_reference.hpp"

namespace skybid::test {
namespace {

TEST(DoubleAuction, AgreesWithTheReference) {
    EXPECT_EQ(disagreements(scenario_of("double_auction"), 150, solve_by_reference, 1e-4), 0);
    for (const char* changes :
         {"uavs = 1, servers = 1", "uavs = 0", "servers = 0", "minute = 0, servers = 5, task_types = 7",
          "uavs = 3, servers = 33, altitude_m = 200", "uavs = 6, servers = 6, ask = 0.25, satisfaction_decay_per_s = 0",
          "interference_factor = 0, satisfaction_decay_per_s = 500, uavs = 8"}) {
        EXPECT_EQ(disagreements(scenario_of("double_auction", changes), 40, solve_by_reference, 1e-4), 0) << changes;
    }
    EXPECT_EQ(disagreements(scenario_of("double_auction", "uavs = 140, servers = 135, interference_factor = 0.1",
                                        "tim,bda,sbda_sd,sbda_ld,optimal"),
                            2, solve_by_reference, 1e-4),
              0);
}

/// The most that some buyers can gain from some sellers, by trying every way.
double brute_force(const reference::Matrix& gain, unsigned buyers, unsigned sellers) {
    if (buyers == 0) {
        return 0;
    }
    const int buyer = std::countr_zero(buyers);
    double best = brute_force(gain, buyers & (buyers - 1), sellers);
    for (int seller = 0; seller < count_of(gain[buyer]); ++seller) {
        if ((sellers >> seller & 1U) != 0) {
            best = max(best, gain[buyer][seller] + brute_force(gain, buyers & (buyers - 1), sellers & ~(1U << seller)));
        }
    }
    return best;
}

TEST(DoubleAuction, TheOptimumAndTheVcgPaymentsEqualBruteForce) {
    const Scenario scenario = scenario_of(
        "double_auction", "uavs = 6, servers = 5, task_types = 1, task_probability = 1, idle_probability = 1");
    int payments = 0;
    for (int trial = 0; trial < 100; ++trial) {
        const Node file = sample(scenario, trial);
        const auto given = to_double_auction(file);
        const reference::Matrix value = satisfaction(given.parameters, given.market);
        const auto less = [&](auto reserve) {
            reference::Matrix gain = value;
            for (int pair = 0; pair < 30; ++pair) {
                gain[pair / 5][pair % 5] -= reserve(pair % 5);
            }
            return gain;
        };
        const Node solution = solve(file);
        EXPECT_NEAR(solution.at("optimal").at("metrics").at("gains_from_trade").number(),
                    brute_force(less([&](int e) { return given.market.servers[e].price; }), 63, 31), 1e-5);

        // Those whom the clocks removed would gain nothing at the reserve price, so they may stand in the search.
        for (const Node& trade : solution.at("truthful").at("trades").items()) {
            const double reserve = trade.at("receipt").number();
            const reference::Matrix gain =
                less([&](int e) { return given.market.servers[e].price < reserve ? reserve : infinity; });
            const auto buyer = static_cast<int>(trade.at("buyer").number());
            const double contribution = brute_force(gain, 63, 31) - brute_force(gain, 63 & ~(1U << buyer), 31);
            EXPECT_NEAR(trade.at("payment").number(),
                        value[buyer][static_cast<int>(trade.at("seller").number())] - contribution, 1e-5);
            ++payments;
        }
    }
    EXPECT_GT(payments, 100);
}

// Measured with an independent float64 implementation.
TEST(DoubleAuction, MeansAreThoseOfAnIndependentImplementationSlow) {
    const Means means(scenario_of("double_auction"), 20'000);
    const Names schemes{"tim", "bda", "sbda", "sbda_sd", "sbda_ld", "optimal", "truthful"};
    for (int i = 0; i < 7; ++i) {
        means.expect(schemes[i], "trades", std::array{3.68, 17.49, 14.75, 21.42, 21.18, 21.40, 16.41}[i], 0.1);
        means.expect(schemes[i], "gains_from_trade", std::array{1.64, 7.51, 7.01, 8.04, 8.19, 8.50, 7.53}[i], 0.06);
        means.expect(schemes[i], "social_welfare", std::array{1.64, 4.40, 5.61, 6.65, 6.80, 8.50, 7.02}[i], 0.06);
        means.expect(schemes[i], "system_utility", std::array{0.17, 1.98, 2.23, 3.64, 3.68, 4.73, 3.06}[i], 0.06);
    }
}

TEST(DoubleAuction, TheAuditFindsWhatAnIndependentOneDidSlow) {
    const auto rows = audit(scenario_of("double_auction"), 1000);
    EXPECT_NEAR(share_of_markets(rows.at("sbda truthfulness")), 0.867, 0.04);
    EXPECT_NEAR(share_of_markets(rows.at("tim truthfulness")), 0.023, 0.018);
    EXPECT_NEAR(share_of_cases(rows.at("bda individual_rationality")), 0.556, 0.025);
    EXPECT_FALSE(rows.contains("bda truthfulness"));
    for (const auto& [name, row] : rows) {
        const bool may_fail =
            name == "bda individual_rationality" || (name.ends_with("truthfulness") && !name.starts_with("truthful "));
        EXPECT_EQ(row.violations > 0, may_fail) << name;
    }
}

TEST(DoubleAuction, TheAuditFindsTheLiesWorkedByHand) {
    EXPECT_NEAR(audit(case_file("double_auction", "shading")).at("sbda truthfulness").worst, 0.3, 1e-6);
    EXPECT_THAT(audit(case_file("double_auction", "tim_seller")).at("tim truthfulness").note,
                testing::StartsWith("server 0 gains 0.325 by asking"));
}

TEST(DoubleAuction, ArrivalsArePoisson) {
    for (const auto& [minute, mean] : {std::pair(359, 5.0), std::pair(360, 25.0), std::pair(1080, 500.0)}) {
        const Scenario scenario = scenario_of(
            "double_auction", fmt::format("minute = {}, arrival_means = [5, 25, 500], servers = 0", minute));
        const std::vector<u32> thresholds =
            read_with(double_auction::read_parameters, scenario.parameters).arrival_thresholds();
        const auto count = static_cast<int>(mean);
        EXPECT_NEAR((thresholds[count] - thresholds[count - 1]) * 0x1p-32,
                    std::exp(count * std::log(mean) - mean - std::lgamma(count + 1)), 1e-9);
        double sum = 0;
        for (int trial = 0; trial < 100; ++trial) {
            sum += count_of(sample(scenario, trial).at("market").at("uavs").items());
        }
        EXPECT_NEAR(sum / 100, mean, 0.35 * std::sqrt(mean));
    }
}

}  // namespace
}  // namespace skybid::test
