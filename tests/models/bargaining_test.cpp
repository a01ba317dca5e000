#include <gmock/gmock.h>

#include <array>
#include <cmath>
#include <numbers>
#include <tuple>
#include <utility>

#include "host/models/bargaining/audit.hpp"
#include "tests/support/experiments.hpp"
#include "tests/support/to_reference.hpp"

namespace skybid::test {
namespace {

using namespace bargaining;

Rules default_rules() { return read_with(read_parameters, scenario_of("bargaining").parameters).rules; }

// In under 1% of markets, for each scheme, rounding flips a release slot or a ranking and the histories part.
TEST(Bargaining, AgreesWithTheReferenceSlow) {
    EXPECT_LE(disagreements(scenario_of("bargaining", "", "tjcct"), 200, solve_by_reference, 1e-4), 4);
    EXPECT_LE(disagreements(scenario_of("bargaining", "slots = 100"), 50, solve_by_reference, 1e-4), 2);
    for (const char* changes : {"uavs = 0", "task_probability = 0", "uavs = 5, area_m = 100, epoch_slots = 7",
                                "local_first = false, bargaining_rounds = 2", "deadline_s = [20, 30], users = 6"}) {
        EXPECT_LE(disagreements(scenario_of("bargaining", std::string("slots = 45, ") + changes), 10,
                                solve_by_reference, 1e-4),
                  1)
            << changes;
    }
}

TEST(Bargaining, TheShareIsThatOfBackwardInduction) {
    for (const int offers : {1, 2, 50}) {
        for (const auto& [user_impatience, server_impatience] :
             {std::pair(0.01F, 0.2F), std::pair(0.5F, 0.001F), std::pair(0.3F, 1.0F), std::pair(1e-4F, 1e-4F)}) {
            double users_part = 0;  // After the last round there is nothing; each proposer leaves the other just its
                                    // discounted next part.
            for (int round = 0; round < offers; ++round) {
                users_part = 1 - (1.0 - server_impatience) * (1 - (1.0 - user_impatience) * users_part);
            }
            EXPECT_NEAR(server_share(user_impatience, server_impatience, static_cast<float>(offers)), 1 - users_part,
                        1e-5);
        }
    }
}

TEST(Bargaining, DemandIsTheUsersNumericalOptimum) {
    const Negotiator negotiator(default_rules());
    for (const float price : {0.02F, 0.3F, 1.0F}) {
        const Terms terms{.gigacycles = 3, .left_s = 2.5F, .upload_s = 0.2F, .delay_weight = 0.4F, .free_ghz = 1000};
        const auto utility = [&](double ghz) { return 0.4 * std::log(3.3 - 3 / ghz) - 0.025 * price * ghz; };
        Interval<double> range{1.4, 1000};
        while (range.high - range.low > 1e-6) {
            const double third = (range.high - range.low) / 3;
            range = utility(range.low + third) < utility(range.high - third)
                        ? Interval<double>{range.low + third, range.high}
                        : Interval<double>{range.low, range.high - third};
        }
        EXPECT_NEAR(negotiator.demand(terms, price), range.low, 1e-4);
    }
}

TEST(Bargaining, FadingHasItsKnownMoments) {
    const Node file = sample(scenario_of("bargaining", "task_probability = 1, slots = 1500, uavs = 1"), 0);
    const Node::List& tasks = file.at("market").at("tasks").items();
    for (const auto& [list, server, shape, shadowing_db] :
         {std::tuple("los_fading", 0, 4.0, 4.0), std::tuple("nlos_fading", 0, 2.0, 6.0),
          std::tuple("los_fading", 1, 3.0, 0.0), std::tuple("nlos_fading", 1, 1.0, 0.0)}) {
        std::vector<double> gains;
        std::vector<double> logarithms;
        for (const Node& task : tasks) {
            gains.push_back(task.at(list).items()[server].number());
            logarithms.push_back(std::log(gains.back()));
        }
        // The variance of the logarithm of a Gamma number is the trigamma function of its shape.
        double trigamma = square(std::numbers::pi) / 6;
        for (int k = 1; k < shape; ++k) {
            trigamma -= 1.0 / (k * k);
        }
        const double spread = square(shadowing_db * std::numbers::ln10 / 10);
        const Moments gain = totals_of(gains).columns[0];
        EXPECT_NEAR(gain.mean, std::exp(spread / 2), 4 * gain.deviation() / std::sqrt(count_of(tasks)));
        EXPECT_NEAR(square(totals_of(logarithms).columns[0].deviation()), trigamma + spread,
                    0.05 * (trigamma + spread));
    }
}

// Measured with an independent float64 implementation.
TEST(Bargaining, MeansAreThoseOfAnIndependentImplementationSlow) {
    const Means means(scenario_of("bargaining"), 1000);
    const Names schemes{"tjcct", "local", "greedy", "nearest", "game", "cooperative", "optimal"};
    for (int i = 0; i < 7; ++i) {
        means.expect(schemes[i], "system_utility", std::array{328.3, 51.4, 282.5, 229.3, 313.7, 322.6, 341.2}[i],
                     std::array{1.3, 0.3, 2.6, 2.2, 2.3, 1.2, 1.4}[i]);
        means.expect(schemes[i], "server_revenue", std::array{21.73, 0.0, 15.69, 11.65, 14.60, 22.94, 19.85}[i],
                     std::array{0.09, 0.0, 0.13, 0.11, 0.15, 0.09, 0.08}[i]);
        means.expect(schemes[i], "completion_ratio", std::array{0.887, 0.224, 0.897, 0.779, 0.927, 0.876, 0.876}[i],
                     0.005);
        EXPECT_DOUBLE_EQ(means.series(schemes[i], 0, 499), means.of(schemes[i], "system_utility").mean);
    }
}

TEST(Bargaining, TheAuditFindsWhatAnIndependentOneDidSlow) {
    const auto rows = audit(scenario_of("bargaining", "", "tjcct"), 120);
    EXPECT_NEAR(share_of_markets(rows.at("tjcct stability")), 0.91, 0.07);
    EXPECT_NEAR(share_of_cases(rows.at("tjcct price_convergence")), 0.01, 0.006);
    EXPECT_GT(rows.at("tjcct move_optimality").violations, 0);
    EXPECT_EQ(rows.at("tjcct feasibility").violations + rows.at("tjcct individual_rationality").violations, 0);
    const auto others = audit(scenario_of("bargaining", "slots = 250"), 3);
    for (const auto& [name, row] : others) {
        EXPECT_TRUE(row.violations == 0 || !(name.ends_with("feasibility") || name.ends_with("rationality") ||
                                             name == "optimal slot_optimality"))
            << name;
    }
}

TEST(Bargaining, TheAuditFindsTheFaultsWorkedByHand) {
    EXPECT_THAT(audit(case_file("bargaining", "blocking_pair"), "tjcct").at("tjcct stability").note,
                testing::HasSubstr("task 2 would gain"));
    const auto found = audit(case_file("bargaining", "not_weakly_pareto"), "tjcct");
    EXPECT_EQ(found.at("tjcct weak_pareto").violations, 1);
    EXPECT_EQ(found.at("tjcct slot_optimality").violations, 1);
}

TEST(Bargaining, TheAuditCatchesAnOverbookedCoreAndALoss) {
    const Rules rules = default_rules();
    User user{1, 20};
    Request request{0, 0, 1, 1000, 5};
    Trial trial{};
    trial.market.user = &user;
    trial.market.requests = &request;
    Findings findings(1, count_of(declared_properties()), Notes::written);
    Auditor auditor(rules, Rule::local, findings, 0);
    auditor.starting(trial, {0, 0, own_core, {1, 0, 0.5F, 0}}, 0);
    EXPECT_EQ(findings.at(0, 0).violations + findings.at(0, 1).violations, 0);
    auditor.starting(trial, {0, 0, own_core, {1, 0, -0.5F, 0}}, 9);
    EXPECT_THAT(findings.at(0, 0).note, testing::HasSubstr("finds no idle core"));
    EXPECT_EQ(findings.at(0, 1).violations, 1);
}

TEST(Bargaining, PastItsNodeLimitTheOptimumIsUndefinedSlow) {
    const Means means(
        scenario_of("bargaining", "users = 300, uavs = 12, slots = 1, task_probability = 0.5", "tjcct,optimal"), 1);
    EXPECT_EQ(means.of("optimal", "flight_energy_j").count, 0);
    EXPECT_EQ(means.of("tjcct", "system_utility").count, 1);
}

}  // namespace
}  // namespace skybid::test
