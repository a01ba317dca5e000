#include <gmock/gmock.h>

#include <cmath>
#include <functional>
#include <optional>
#include <tuple>

#include "host/models/mission_planning/store.hpp"
#include "host/models/mission_planning/survey.hpp"
#include "tests/support/allocations.hpp"
#include "tests/support/experiments.hpp"
#include "tests/support/to_reference.hpp"

namespace skybid::test {
namespace {

using namespace mission_planning;

TEST(MissionPlanning, AgreesWithTheDenseReferenceOnShortMissions) {
    const Scenario small =
        scenario_of("mission_planning", "uavs = 2, areas = 2, devices = [1, 2], region_m = 140, task_mbit = [0.5, 1]");
    EXPECT_EQ(disagreements(small, 3, solve_by_reference, 1e-3), 0);
}

TEST(MissionPlanning, AgreesWithTheDenseReferenceAtFullSize) {
    EXPECT_EQ(disagreements(scenario_of("mission_planning", "uavs = 3, areas = 2", "joint,full_offload,optimal"), 5,
                            solve_by_reference, 1e-3),
              0);
    for (const char* changes :
         {"task_mbit = [0.5, 2]", "task_mbit = 1, device_cpu_ghz = [0, 2], device_battery_j = [0.5, 5]",
          "task_mbit = 1, uav_battery_kj = [0.005, 2], max_slots = 30"}) {
        EXPECT_EQ(
            disagreements(scenario_of("mission_planning",
                                      std::string("uavs = 2, areas = 2, devices = [1, 3], region_m = 140, ") + changes),
                          5, solve_by_reference, 1e-3),
            0)
            << changes;
    }
}

TEST(MissionPlanning, NoPlanBreaksAConstraintUnderWidelyVariedParametersSlow) {
    reference::Generator random(3);
    const auto between = [&](double low, double high) {
        return low * std::pow(high / low, reference::uniform(random));
    };
    double plans = 0;
    for (int round = 0; plans < 2000; ++round) {
        Scenario scenario = scenario_of(
            "mission_planning",
            fmt::format(
                "uavs = 2, areas = 2, devices = [1, 5], max_slots = 80, base_x_m = [0, 50], base_y_m = [0, 50], "
                "speed_m_per_s = [2, 60], uav_cpu_ghz = [0.3, 8], device_cpu_ghz = [0, {}], "
                "task_mbit = [0.05, {}], region_m = {}, altitude_m = {}, slot_s = {}, bandwidth_mhz = {}, noise_dbm = "
                "{}, uav_battery_kj = {}, device_battery_j = [0.2, {}], "
                "device_power_dbm = [10, 35], time_weight = {}, area_weight = {}, price_coins_per_mbit = [0, 3]",
                between(0.01, 3), between(0.1, 10), between(10, 400), between(3, 100), between(0.1, 3),
                between(0.1, 10), -between(55, 120), between(0.05, 1000), between(0.3, 100), round % 5 / 4.0,
                round % 4 / 3.0));
        scenario.seed = round;
        for (const auto& [name, row] : audit(scenario, 2)) {
            EXPECT_TRUE(row.violations == 0 || name == "optimal stability")
                << name << " " << scenario.sample_arguments(0, row.worst_trial);
            plans += name.ends_with("feasibility") && !name.starts_with("optimal") ? row.cases : 0;
        }
    }
}

// Measured with an independent float64 implementation.
TEST(MissionPlanning, MeansAreThoseOfAnIndependentImplementationSlow) {
    const Means means(scenario_of("mission_planning"), 48);
    means.expect("joint", "completion_s", 15.01, 0.22);
    means.expect("fixed_time", "completion_s", 17.96, 0.30);
    means.expect("full_offload", "completion_s", 21.32, 0.47);
    means.expect("joint", "device_energy_j", 10.23, 0.13);
    means.expect("optimal", "blocking_pairs", 2.8, 0.3);
    EXPECT_EQ(means.of("joint", "blocking_pairs").greatest + means.of("fixed_time", "blocking_pairs").greatest, 0);

    double proven = 0;
    for (int trial = 0; trial < 100; ++trial) {
        const Node solution = solve(sample(scenario_of("mission_planning"), trial), "joint");
        for (const Node& plan : solution.at("joint").at("plans").items()) {
            proven += plan.at("slots") == plan.at("slots_bound") ? 1.0 / 500 : 0;
        }
    }
    EXPECT_NEAR(proven, 0.94, 0.04);
}

class OnePlan : public testing::Test {
  protected:
    OnePlan() { draw_community(parameters, {1, 0}, community); }

    const Plan& make() { return *planner.plan(community.uavs[0], community.areas[0], Variant::joint); }

    Parameters parameters = read_with(read_parameters, scenario_of("mission_planning", "devices = 3").parameters);
    Community community;
    Planner planner{parameters.physics, parameters.rounds, best_instruction_set(), nullptr};
};

TEST_F(OnePlan, AWarmPlannerAllocatesNothing) {
    const std::optional<long> cold = allocations();
    if (!cold) {
        GTEST_SKIP() << "malloc cannot be counted in this build";
    }
    for (int round = 0; round < 4; ++round) {
        make();
    }
    const std::optional<long> warm = allocations();
    make();
    EXPECT_EQ(allocations(), warm);
    EXPECT_GT(warm, cold);
}

TEST_F(OnePlan, TheCheckerNamesEachBrokenConstraint) {
    const Plan good = make();
    const auto breach_after = [&](const std::function<void(Plan&, Uav&, Area&)>& spoil) {
        std::tuple spoilt(good, community.uavs[0], community.areas[0]);
        std::apply(spoil, spoilt);
        return worst_breach(parameters.physics, std::get<1>(spoilt), std::get<2>(spoilt), std::get<0>(spoilt))
            .value_or(Breach{"nothing", 0})
            .constraint;
    };
    EXPECT_EQ(breach_after([](Plan&, Uav&, Area&) {}), "nothing");
    EXPECT_EQ(breach_after([](Plan& p, Uav&, Area&) { p.upload_share[3] += 2; }), "upload_time");
    EXPECT_EQ(breach_after([](Plan& p, Uav&, Area&) { p.compute_share[6] += 2; }), "compute_time");
    EXPECT_EQ(breach_after([](Plan&, Uav& u, Area&) { u.cpu_ghz /= 2; }), "uav_cpu");
    EXPECT_EQ(breach_after([](Plan&, Uav&, Area& a) { a[0].cpu_ghz /= 2; }), "device_cpu");
    EXPECT_EQ(breach_after([](Plan& p, Uav&, Area&) { p.upload_share.back() = 0.1; }), "pipeline");
    EXPECT_EQ(breach_after([](Plan&, Uav&, Area& a) { a[0].power_dbm -= 3; }), "causality");
    EXPECT_EQ(breach_after([](Plan&, Uav&, Area& a) { a[0].task_mbit *= 2; }), "task");
    EXPECT_EQ(breach_after([](Plan&, Uav& u, Area&) { u.base_x_m += 1; }), "base");
    EXPECT_EQ(breach_after([](Plan&, Uav& u, Area&) { u.speed_m_per_s /= 2; }), "speed");
    EXPECT_EQ(breach_after([](Plan&, Uav&, Area& a) { a[0].battery_j = 0.1F; }), "device_energy");
    EXPECT_EQ(breach_after([](Plan&, Uav& u, Area&) { u.battery_kj = 1; }), "uav_energy");
    EXPECT_EQ(breach_after([](Plan& p, Uav&, Area&) { p.uav_cpu_ghz[2] = undefined; }), "shape");
}

TEST(MissionPlanning, TheOptimumCanBeUnstable) {
    const auto found = audit(case_file("mission_planning", "unstable_optimum"));
    EXPECT_EQ(found.at("optimal stability").violations, 1);
    EXPECT_EQ(found.at("joint stability").violations, 0);
}

}  // namespace
}  // namespace skybid::test
