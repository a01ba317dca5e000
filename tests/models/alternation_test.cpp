#include <gmock/gmock.h>

#include <cmath>

#include "host/models/mission_planning/alternation/clocks.hpp"
#include "host/models/mission_planning/alternation/path_step.hpp"
#include "host/models/mission_planning/parameters.hpp"
#include "host/models/mission_planning/plan.hpp"
#include "tests/support/experiments.hpp"

namespace skybid::test {
namespace {

using namespace mission_planning;

/// The setting of the paper's Fig. 3.
Means one_pair(const std::string& changes, const std::string& schemes) {
    return {scenario_of("mission_planning",
                        "uavs = 1, areas = 1, devices = 6, region_m = 100, uav_cpu_ghz = 1.3, "
                        "price_coins_per_mbit = 0.3, " +
                            changes,
                        schemes),
            24};
}

// Measured with an independent float64 implementation, which solves each schedule exactly.
TEST(Alternation, NeedsTheHorizonsOfAnIndependentImplementation) {
    one_pair("speed_m_per_s = 20", "alternating").expect("alternating", "completion_s", 16.3, 0.15);
    const Means from_base = one_pair("speed_m_per_s = 20, start_path = 'base'", "alternating");
    from_base.expect("alternating", "completion_s", 29.2, 0.4);
    EXPECT_EQ(from_base.of("alternating", "flight_m").greatest, 0);
}

// The UAV computes 3 Mbit in four slots, which are uploaded at 0.25 log2(101) Mbit/s; the device does the other 0.2.
TEST(Alternation, SolvesTheCaseThatWasWorkedByHand) {
    const Node metrics = solve(case_file("mission_planning", "by_hand"), "alternating").at("alternating").at("metrics");
    EXPECT_NEAR(metrics.at("offloaded_mbit").number(), 3, 1e-5);
    EXPECT_NEAR(metrics.at("device_energy_j").number(), 1.80315, 1e-4);
}

TEST(Alternation, RunsOnlyWhenAskedFor) {
    EXPECT_EQ(solve(case_file("mission_planning", "by_hand")).find("alternating"), nullptr);
}

TEST(LeastFlight, KeepsTheHorizonAndSavesMostOfAFastUavsEnergy) {
    const Means plain = one_pair("speed_m_per_s = 40", "joint");
    const Means least = one_pair("speed_m_per_s = 40, least_flight = true", "joint");
    EXPECT_EQ(least.of("joint", "completion_s").mean, plain.of("joint", "completion_s").mean);
    // An independent implementation found about 238 m and 21 kJ, for 318 m and 51 kJ.
    least.expect("joint", "flight_m", 238, 10);
    least.expect("joint", "uav_energy_kj", 21, 2);
    plain.expect("joint", "uav_energy_kj", 51, 2);
}

/// A mission of nine slots to one device 60 m east of the base, which uploads in the middle slot alone.
class OneUpload : public testing::Test {
  protected:
    OneUpload() {
        static_cast<void>(resize(plan, 9, 1));
        for (int t = 0; t < 9; ++t) {
            plan.path_m[t] = {15.0 * min(t, 8 - t), t % 2 == 1 ? 5.0 : 0.0};
        }
        plan.upload_share[4] = 1;
        plan.uav_cpu_ghz[5] = 1;
        plan.compute_share[5] = problem.mbit_per_slot(0, {40, 0}) / problem.mbit_per_ghz;
    }

    Area area{{60, 0, 0.6F, 0.1F, 30, 50}};
    Source source{};
    Problem problem{read_with(read_parameters, scenario_of("mission_planning").parameters).search.physics,
                    {0, 0, 40, 1, 500, 0.3F},
                    area,
                    Variant::joint,
                    &source};
    Plan plan;
};

TEST_F(OneUpload, ThePathStepFliesStraightToWhereTheRateSuffices) {
    EXPECT_NEAR(step_path(problem, plan, nullptr), 1 - 100.0 / 250, 1e-3);
    for (int t = 0; t < 9; ++t) {
        EXPECT_NEAR(plan.path_m[t][0], 10.0 * min(t, 8 - t), 0.01);
        EXPECT_NEAR(plan.path_m[t][1], 0, 0.01);
    }
}

TEST_F(OneUpload, TheClockStepLeavesTheDeviceJustTheRest) {
    const double offloaded_mbit = computed_mbit(problem, plan, 5, 0);
    plan.uav_cpu_ghz[5] = 0.5;
    plan.device_cpu_ghz[0] = 0.1;
    EXPECT_TRUE(choose_clocks(problem, plan).is_feasible());
    EXPECT_DOUBLE_EQ(plan.uav_cpu_ghz[5], 1);
    EXPECT_NEAR(9 * problem.mbit_per_ghz * plan.device_cpu_ghz[0], 0.6 - offloaded_mbit, 1e-7);
}

}  // namespace
}  // namespace skybid::test
