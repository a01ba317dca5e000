#include <gmock/gmock.h>

#include <bit>
#include <cmath>
#include <functional>
#include <optional>
#include <set>
#include <tuple>

#include "host/models/mission_planning/plan.hpp"
#include "host/models/mission_planning/schemes.hpp"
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
    for (int round = 0; plans < 3000; ++round) {
        Scenario scenario = scenario_of(
            "mission_planning",
            fmt::format(
                "uavs = 2, areas = 2, devices = [1, 5], max_slots = 80, base_x_m = [0, 50], base_y_m = [0, 50], "
                "speed_m_per_s = [2, 60], uav_cpu_ghz = [0.3, 8], device_cpu_ghz = [0, {}], "
                "task_mbit = [0.05, {}], region_m = {}, altitude_m = {}, slot_s = {}, bandwidth_mhz = {}, noise_dbm = "
                "{}, uav_battery_kj = {}, device_battery_j = [0.2, {}], "
                "device_power_dbm = [10, 35], time_weight = {}, area_weight = {}, price_coins_per_mbit = [0, 3], "
                "least_flight = {}, start_path = '{}'",
                between(0.01, 3), between(0.1, 10), between(10, 400), between(3, 100), between(0.1, 3),
                between(0.1, 10), -between(55, 120), between(0.05, 1000), between(0.3, 100), round % 5 / 4.0,
                round % 4 / 3.0, round % 7 < 3, round % 3 == 0 ? "base" : "tour"),
            "joint,fixed_time,full_offload,optimal,alternating");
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

/// Searches over the same devices with tasks of different sizes, each waiting for its first schedule.
class Lanes : public testing::TestWithParam<Variant> {
  protected:
    static constexpr int count = 8;

    Lanes() {
        const Parameters parameters = read_with(read_parameters, scenario_of("mission_planning").parameters);
        for (int i = 0; i < 2 * count; ++i) {
            const float task_mbit = 0.5F + 0.4F * static_cast<float>(i % count);
            const Area area{{10, 20, task_mbit, 0.1F, 30, 50}, {150, 70, 1, 0.2F, 27, 2}, {40, 5, 2, 0, 30, 50}};
            searches.push_back(seats[i].lay_out<Search>(Room{3, 400}));
            searches[i].begin(parameters.search, {100, 100, 20, 1, 500, 0.3F}, area, GetParam());
        }
    }

    /// The first half take the step together, and the second half each alone.
    template <class Kernel>
    void take_step(const Kernel& kernel) {
        std::vector<Pack<count>> scratch(1 << 15);
        kernel(PackTeam<Pack<count>>{{0, 1, 2, 3, 4, 5, 6, 7}, kind_of(searches[count - 1]), scratch.data()});
        for (int i = count; i < 2 * count; ++i) {
            kernel(PackTeam<double>{{i}, kind_of(searches[i]), scratch.data()});
        }
        for (Search& search : searches) {
            search.resume();
        }
    }

    std::array<HostScratch, 2 * std::size_t{count}> seats;
    std::vector<Search> searches;
};

TEST_P(Lanes, OfDifferentLengthsGiveTheBitsOfEachAlone) {
    ASSERT_LT(searches[0].tried().slots, searches[count - 1].tried().slots);
    take_step(SolveSchedules{searches.data()});
    for (const Search& search : searches) {
        ASSERT_EQ(search.need(), Need::proposal);
    }
    take_step(ProposePaths{searches.data()});
    for (int i = 0; i < count; ++i) {
        EXPECT_EQ(searches[i].current().value, searches[count + i].current().value);
        for (int t = 0; t < searches[i].tried().slots; ++t) {
            EXPECT_EQ(squared_length(searches[i].tried().points[t] - searches[count + i].tried().points[t]), 0);
        }
    }
}

INSTANTIATE_TEST_SUITE_P(MissionPlanning, Lanes, testing::Values(Variant::joint, Variant::fixed_time));

TEST(MissionPlanning, TheKernelsFindWhatThePlansInFullAreWorth) {
    const Scenario scenario =
        scenario_of("mission_planning", "uavs = 6, areas = 6, task_mbit = [0.5, 2], max_slots = 14");
    const Context context = context_of<ModelParts>(*scenario.model, scenario.setup(0));
    const std::unique_ptr<Stream> stream = open_stream({});
    constexpr int trials = 12;  // More plans than a pool has seats.
    Store store(context, drawn_sizes(context), *stream, trials);
    store.draw({1, 0}, trials);
    BatchPlanner(*stream, context.parameters.search, 6)
        .plan({store.for_kernels(), trials, {Variant::joint, Variant::fixed_time, Variant::full_offload}, 3});
    Survey survey(context.parameters, nullptr);
    std::set<Prospect::Status> seen;
    for (const int trial : {0, trials - 1}) {
        survey.open(store.community(trial), Checking::on);
        for (const Variant variant : {Variant::joint, Variant::fixed_time, Variant::full_offload}) {
            const Prospect* found = store.community(trial).prospects_of(variant);
            for (const Prospect& expected : survey.pairs({variant}).prospects) {
                using Words = std::array<u64, sizeof(Prospect) / sizeof(u64)>;
                EXPECT_EQ(std::bit_cast<Words>(*found++), std::bit_cast<Words>(expected));
                seen.insert(expected.status);
            }
        }
    }
    EXPECT_THAT(seen, testing::ElementsAre(Prospect::Status::no_plan, Prospect::Status::planned));
}

class OnePlan : public testing::Test {
  protected:
    const Plan& make() { return *planner.plan(uav, area, Variant::joint); }

    Parameters parameters = read_with(read_parameters, scenario_of("mission_planning", "").parameters);
    Uav uav{100, 100, 20, 1, 500, 0.3F};
    Area area{{10, 20, 4, 0.1F, 30, 50}, {50, 70, 4, 0.1F, 30, 50}, {40, 5, 4, 0.1F, 30, 50}};
    Planner planner{parameters, nullptr};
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
        std::tuple spoilt(good, uav, area);
        std::apply(spoil, spoilt);
        return worst_breach(parameters.search.physics, std::get<1>(spoilt), std::get<2>(spoilt), std::get<0>(spoilt))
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
