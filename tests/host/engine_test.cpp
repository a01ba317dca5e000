#include <gmock/gmock.h>

#include <tuple>
#include <utility>

#include "host/base/json.hpp"
#include "host/engine/worker.hpp"
#include "tests/support/experiments.hpp"
#include "tests/support/sandbox.hpp"

namespace skybid::test {
namespace {

/// A few blocks and a part-block of each model.
class SameBytes : public testing::TestWithParam<const char*> {};

TEST_P(SameBytes, WhateverTheHardware) {
    const Sandbox box;
    const std::string command = std::string("skybid run --backend cpu --keep-trials ") + GetParam();
    const std::string expected = box.tables(command + " --threads 1");
    EXPECT_EQ(box.tables(command + " --threads 3 --batch 7 --matching device"), expected);
    EXPECT_EQ(box.tables(command + " --threads 2 --batch 37 --matching host"), expected);
    EXPECT_EQ(box.tables("SKYBID_CPU=baseline GLIBC_TUNABLES=glibc.cpu.hwcaps=-AVX2,-FMA,-FMA4,-AVX " + command +
                         " --batch 4096"),
              expected);
    EXPECT_NE(box.tables(command + " --seed 2"), expected);
}

INSTANTIATE_TEST_SUITE_P(
    Models, SameBytes,
    testing::Values("double_auction --sweep minute=-1,0 --set consensus=true --trials 600",
                    "stackelberg --sweep pricing=genetic,exact --set uavs=2 --set users=12 --set generations=5 --set "
                    "consensus=true --trials 140",
                    "procurement --sweep slots=1,3 --set uavs=5 --set users=20 --schemes "
                    "ptero,apricing,odsh,trac,truthful,optimal --trials 140",
                    "bargaining --set slots=25 --trials 140",
                    "mission_planning --set uavs=2 --set areas=2 --set task_mbit=1 --set devices=3 --trials 18"));

TEST(Run, AddingASchemeChangesNoOtherSchemesRows) {
    const Sandbox box;
    for (const auto& [model, scheme] :
         {std::pair("double_auction --trials 600", "sbda_ld"), std::pair("stackelberg --trials 9", "gaa"),
          std::pair("procurement --set slots=3 --trials 9", "greedy"),
          std::pair("bargaining --set slots=30 --trials 9", "game")}) {
        const std::string run = fmt::format("skybid run {} --backend cpu --quiet --overwrite", model);
        box.must(
            fmt::format("{0} --out all && {0} --schemes {1} --out one && grep ^{1}, all/summary.csv | cmp - <(tail -n "
                        "+2 one/summary.csv)",
                        run, scheme));
    }
}

TEST(Run, TablesHaveTheirColumnsAndPairedDifferences) {
    const Sandbox box;
    box.must(
        "skybid run double_auction --backend cpu --sweep uavs=0,5 --schemes tim,sbda_ld --trials 50 --keep-trials "
        "--out r");
    const Names summary = split(box.read("r/summary.csv"), '\n');
    const Names comparisons = split(box.read("r/comparisons.csv"), '\n');
    EXPECT_EQ(summary[0], "uavs,scheme,metric,trials,mean,std,ci_low,ci_high,min,p05,p50,p95,max");
    EXPECT_EQ(summary[7], "0,tim,task_completion_rate,0,,,,,,,,,");
    EXPECT_EQ(comparisons[0], "uavs,metric,scheme,baseline,trials,difference,ci_low,ci_high,relative");
    EXPECT_THAT(box.read("r/trials.csv"), testing::StartsWith("uavs,trial,scheme,trades,buyer_utility,"));
    const double tim = std::stod(split(summary[21], ',')[4]);
    const double ld = std::stod(split(summary[31], ',')[4]);
    EXPECT_THAT(comparisons[11], testing::StartsWith("5,trades,sbda_ld,tim,50,"));
    EXPECT_NEAR(std::stod(split(comparisons[11], ',')[5]), ld - tim, 1e-12);
    EXPECT_NEAR(std::stod(split(comparisons[11], ',')[8]), ld / tim - 1, 1e-12);
    const Node record = parse_json(box.read("r/run.json"), "run.json").root;
    EXPECT_EQ(record.at("format"), Node(1));
    EXPECT_EQ(record.at("backend"), Node("cpu"));
    EXPECT_EQ(record.at("scenario").at("parameters").at("servers"), Node(20));
    EXPECT_GT(record.at("trials_per_second").number(), 0);
}

TEST(Run, MemoryIsLevelOverTrialsSlow) {
    const Sandbox box;
    const auto peak_kb = [&](const char* trials) {
        const std::string watch =
            " & while kb=$(grep -s VmHWM /proc/$!/status); do peak=$kb; sleep 0.02; done; wait $! && echo $peak";
        return std::stod(
            split(box.must(fmt::format(
                      "skybid run double_auction --schemes sbda_ld --backend cpu --threads 2 --quiet --trials {}{}",
                      trials, watch)),
                  ' ')[1]);
    };
    const double few = peak_kb("1e5");
    EXPECT_LT(peak_kb("3e6"), min(few + 16e3, 256e3));
}

TEST(Coordinator, MergesInTrialOrderWhateverArrivesFirst) {
    Scenario scenario = scenario_of("double_auction", "uavs = 3, servers = 3");
    scenario.trials = 70'000;
    const Job job(scenario, Task::run);
    const Hardware hardware = choose_hardware({.backend = Backend::cpu, .threads = 1}, job);
    const auto mean_bits = [&](bool reversed) {
        StopFlag stop;
        Coordinator coordinator(job, {}, stop, {});
        Worker worker(job, hardware, {}, stop);
        std::vector<Tally> tallies;
        for (Order order; (order = coordinator.next_order({reversed ? 7U : 50U})).kind == Order::Kind::work;) {
            tallies.insert(reversed ? tallies.begin() : tallies.end(), worker.run(order.chunk));
        }
        for (const Tally& tally : tallies) {
            coordinator.hand_in(tally);
        }
        const Moments welfare = coordinator.finish().totals(0).columns[4];
        return std::tuple(welfare.count, welfare.mean, welfare.squares);
    };
    EXPECT_EQ(mean_bits(true), mean_bits(false));
    EXPECT_EQ(std::get<0>(mean_bits(true)), 70'000);
}

TEST(Coordinator, ATallyDoesNotGrowWithItsChunk) {
    Scenario scenario = scenario_of("double_auction", "uavs = 1, servers = 1", "sbda");
    scenario.trials = 1'000'000'000;
    const Job job(scenario, Task::run);
    const Hardware hardware = choose_hardware({.backend = Backend::cpu, .threads = 1}, job);
    StopFlag stop;
    Coordinator coordinator(job, {}, stop, {});
    Worker worker(job, hardware, {}, stop);
    for (const u64 skipped : {64, 1'000'000}) {
        static_cast<void>(coordinator.next_order({skipped}));
    }
    for (const u64 blocks : {1000, 1000, 100, 10}) {
        const Tally tally = worker.run(coordinator.next_order({blocks}).chunk);
        EXPECT_GE(tally.chunk.trials, blocks * 3 / 4 * job.points[0].block_trials);
        EXPECT_LE(tally.blocks.nodes.size(), 4);
    }
}

}  // namespace
}  // namespace skybid::test
