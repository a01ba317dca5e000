#include <gmock/gmock.h>

#include <random>
#include <tuple>
#include <utility>

#include "host/base/json.hpp"
#include "host/engine/worker.hpp"
#include "tests/support/experiments.hpp"
#include "tests/support/sandbox.hpp"

namespace skybid::test {
namespace {

using testing::HasSubstr;

/// A few blocks and a part-block of each model.
class SameBytes : public testing::TestWithParam<const char*> {};

TEST_P(SameBytes, WhateverTheHardware) {
    const Sandbox box;
    const std::string command = std::string("skybid run --backend cpu --keep-trials ") + GetParam();
    const std::string expected = box.tables(command + " --threads 1");
    EXPECT_EQ(box.tables(command + " --threads 3 --batch 7"), expected);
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
    scenario.trials = 2000;
    const Job job(scenario, Task::run);
    const Hardware hardware = choose_hardware({.backend = Backend::cpu, .threads = 1}, job);
    const auto mean_bits = [&](bool reversed) {
        StopFlag stop;
        Coordinator coordinator(job, {}, stop, {});
        Worker worker(job, hardware, {}, 0, stop);
        std::vector<Tally> tallies;
        for (Order order; (order = coordinator.exchange({}, reversed ? 1 : 3)).kind == Order::Kind::work;) {
            tallies.insert(reversed ? tallies.begin() : tallies.end(), worker.run(order.chunk));
        }
        for (const Tally& tally : tallies) {
            coordinator.exchange(tally, 1);
        }
        const Moments welfare = coordinator.finish()[0].totals().columns[4];
        return std::tuple(welfare.count, welfare.mean, welfare.squares);
    };
    EXPECT_EQ(mean_bits(true), mean_bits(false));
    EXPECT_EQ(std::get<0>(mean_bits(true)), 2000);
}

class Resume : public testing::Test {
  protected:
    void expect_refusal(const std::string& command, int status, const char* cause) const {
        const std::string before = box.must("find r -type f | sort | xargs cat");
        const Finished refused = box.shell(command);
        EXPECT_EQ(refused.status, status);
        EXPECT_THAT(refused.err, HasSubstr(cause));
        EXPECT_EQ(box.must("find r -type f | sort | xargs cat"), before);
    }

    Sandbox box;
    const std::string run =
        "skybid run double_auction --backend cpu --sweep uavs=3,6 --set servers=4 --schemes sbda,sbda_ld ";
};

TEST_F(Resume, MoreTrialsExtendAFinishedRun) {
    for (const char* trials : {"100", "300", "300", "512", "1000"}) {
        box.must(run + "--keep-trials --out r --trials " + trials);
    }
    EXPECT_EQ(box.tables_in("r"), box.tables(run + "--keep-trials --trials 1000"));
}

TEST_F(Resume, TrialsCanBeAskedForLaterAndAreThenKept) {
    box.must(run + "--out r --trials 300 && " + run + "--out r --trials 400 --keep-trials && " + run +
             "--out r --trials 600");
    EXPECT_EQ(box.tables_in("r"), box.tables(run + "--keep-trials --trials 600"));
}

TEST_F(Resume, FewerTrialsNeverReplaceMore) {
    box.must(run + "--out r --trials 600");
    expect_refusal(run + "--out r --trials 100", 2, "already holds a longer run");
    box.must(run + "--trials 600 && " + run +
             "--trials 100 && grep -q ,600, results/*-[0-9a-f]*[0-9a-f][0-9a-f][0-9a-f][0-9a-f]/summary.csv && grep -q "
             ",100, results/*-100/summary.csv");
}

TEST_F(Resume, AnotherScenariosFolderNeedsOverwrite) {
    box.must(run + "--out r --trials 10 --keep-trials && echo mine > r/notes.txt");
    expect_refusal(run + "--out r --trials 10 --seed 2", 2, "holds the results of another scenario");
    box.must(run + "--out r --trials 10 --seed 2 --overwrite");
    EXPECT_FALSE(box.has("r/trials.csv"));
    EXPECT_EQ(box.read("r/notes.txt"), "mine\n");
}

TEST_F(Resume, DamageIsNamedAndNothingIsDestroyed) {
    box.must(run + "--out r --trials 600 --keep-trials && cp -r r good");
    box.must("printf X | dd of=r/run.checkpoint bs=1 seek=900 conv=notrunc");
    expect_refusal(run + "--out r --trials 900", 2, "checksum does not match");
    box.must("cp good/run.checkpoint r && printf X | dd of=r/trials.log bs=1 seek=900 conv=notrunc");
    expect_refusal(run + "--out r --trials 900", 2, "trials.log is damaged");
}

TEST_F(Resume, AFullDiskIsNamedAndNothingIsDestroyed) {
    box.must(run + "--out r --trials 600 && ln -s /dev/full r/run.checkpoint.part && cp -r r good");
    const Finished failed = box.shell(run + "--out r --trials 900");
    EXPECT_EQ(failed.status, 1);
    EXPECT_THAT(failed.err, HasSubstr("cannot write r/run.checkpoint: No space left on device"));
    box.must("cmp good/run.checkpoint r/run.checkpoint && cmp good/summary.csv r/summary.csv && " + run +
             "--out r --trials 900");
    EXPECT_EQ(box.tables_in("r"), box.tables(run + "--trials 900"));
}

TEST_F(Resume, ChangedDataAreNamed) {
    box.write("s.toml", "model = 'double_auction'\ntrials = 5\n[parameters]\nservers = 2\n[data]\nplaces = 'p.csv'");
    box.must("printf 'x_m,y_m\\n0,0\\n5,5\\n' > p.csv && skybid run s.toml --out r && echo 9,9 >> p.csv");
    expect_refusal("skybid run s.toml --out r", 2, "a data file, or the way it is read, has changed");
}

TEST_F(Resume, TwoRunsCannotShareAFolder) {
    const Finished second =
        box.shell(run + "--out r --trials 1e12 2>first & until grep -qs point first; do sleep 0.05; done; " + run +
                  "--out r; status=$?; kill $!; wait; exit $status");
    EXPECT_EQ(second.status, 2);
    EXPECT_THAT(second.err, HasSubstr("another skybid is running in r"));
}

TEST_F(Resume, PrecisionStopsAtOneTrialHoweverWorkIsShared) {
    const std::string precise = run + "--precision 3% --trials 1e9 --keep-trials ";
    const std::string expected = box.tables(precise + "--threads 1");
    for (const std::string& line : split(box.must("grep social_welfare fresh/summary.csv"), '\n')) {
        const Names cells = split(line, ',');
        EXPECT_TRUE(line.empty() || (std::stod(cells[7]) / std::stod(cells[4]) <= 1.03 && std::stod(cells[3]) < 1e5))
            << line;
    }
    EXPECT_EQ(box.tables(precise + "--threads 5 --batch 3"), expected);
    box.must(run + "--precision 10% --trials 1e9 --keep-trials --out r && " + precise + "--out r");
    EXPECT_EQ(box.tables_in("r"), expected);
    expect_refusal(run + "--precision 10% --trials 1e9 --out r", 2, "already holds a longer run");
}

TEST_F(Resume, ARunKilledAtRandomMomentsEndsAsAnUnbrokenOneSlow) {
    const std::string longer =
        "skybid run double_auction --backend cpu --sweep uavs=100,120 --set servers=100 --schemes optimal "
        "--keep-trials --trials 12000 ";
    std::mt19937 random(1);
    int stops = 0;
    for (const auto& [signal, status] : {std::pair("KILL", 137), std::pair("INT", 130), std::pair("TERM", 143),
                                         std::pair("KILL", 137), std::pair("KILL", 137)}) {
        const double seconds = std::uniform_real_distribution(0.3, status == 137 ? 4.0 : 1.0)(random);
        const int ended =
            box.shell(fmt::format("timeout --preserve-status -s {} {} {} --threads 1 --out r", signal, seconds, longer))
                .status;
        EXPECT_THAT(ended, testing::AnyOf(0, status));
        stops += ended == status ? 1 : 0;
    }
    EXPECT_GE(stops, 2);
    EXPECT_THAT(box.shell(longer + "--out r").err, HasSubstr("continuing from"));
    EXPECT_EQ(box.tables_in("r"), box.tables(longer));
}

TEST_F(Resume, ALongPlanStopsWhenAsked) {
    EXPECT_EQ(box.shell("timeout --preserve-status -k 20 -s INT 2 skybid run mission_planning --set uavs=200 --set "
                        "areas=200 --set devices=30")
                  .status,
              130);
}

// Written by format 1. The values are pinned from our own output, so this detects change, not error.
TEST_F(Resume, AStoredRunOpensAndContinues) {
    box.must("cp -r " + shell_word(source_path("tests/fixtures/run_1")) + " r && skybid report r");
    const std::string stored =
        "skybid run double_auction --backend cpu --set uavs=2 --set servers=3 --set task_types=1 --schemes sbda_ld "
        "--keep-trials ";
    EXPECT_THAT(box.shell(stored + "--trials 300 --out r").err, HasSubstr("continuing from the 260 trials"));
    EXPECT_EQ(box.tables_in("r"), box.tables(stored + "--trials 300"));
}

#ifdef SKYBID_WITH_MPI

class Ranks : public Resume {};

TEST_F(Ranks, GiveAPlainRunsBytes) {
    for (const std::string& command :
         {run + "--trials 20000 --keep-trials", run + "--trials 1e9 --precision 2%",
          std::string("skybid audit double_auction --backend cpu --set uavs=5 --trials 200")}) {
        const std::string expected = box.tables(command);
        for (const int ranks : {1, 2, 3}) {
            EXPECT_EQ(box.tables(mpirun(ranks) + command), expected) << ranks;
        }
    }
}

TEST_F(Ranks, NeedNoSharedDiskAndOnlyTheFirstSpeaks) {
    box.must("mkdir first other && cp " + shell_word(source_path("scenarios/data/riders.csv")) + " first");
    box.write("first/s.toml",
              "model = 'bargaining'\ntrials = 600\n[parameters]\nslots = 30\n[data]\ntrace = 'riders.csv'");
    const std::string command = " skybid run s.toml --backend cpu --out r";
    const std::string printed = box.must(mpirun(1) + "-wdir first" + command + " : -n 2 -wdir other" + command);
    EXPECT_EQ(printed.find("Report:"), printed.rfind("Report:"));
    EXPECT_EQ(box.must("ls -A other"), "");
    EXPECT_THAT(box.read("first/r/run.json"), HasSubstr("\"ranks\": 3"));
    EXPECT_EQ(box.tables_in("first/r"), box.tables("skybid run first/s.toml --backend cpu"));
}

TEST_F(Ranks, AnErrorOnAnyOneEndsTheJobWithOneMessage) {
    const Finished bad_input = box.shell("timeout 60 " + mpirun(3) + run + "--set uavs=-1");
    EXPECT_EQ(bad_input.status, 2);
    EXPECT_EQ(bad_input.err.find("uavs = -1"), bad_input.err.rfind("uavs = -1"));
    const Finished remote =
        box.shell("timeout 60 " + mpirun(2) + run + "--trials 1e12 : -n 1 env SKYBID_CPU=abacus " + run);
    EXPECT_EQ(remote.status, 1);
    EXPECT_THAT(remote.err, HasSubstr("error: rank 2: SKYBID_CPU=abacus is unknown"));
}

TEST_F(Ranks, AStoppedJobContinuesOnAnyNumber) {
    const std::string longer = "skybid run double_auction --backend cpu --trials 250000 ";
    const std::string stop_when_running =
        " 2>said & until grep -qs point said; do sleep 0.05; done; sleep 1; kill $!; wait $!";
    EXPECT_NE(box.shell(mpirun(3) + longer + "--out r" + stop_when_running).status, 0);
    EXPECT_THAT(box.shell(mpirun(2) + longer + "--out r").err, HasSubstr("continuing from"));
    EXPECT_EQ(box.tables_in("r"), box.tables(longer));
}

TEST_F(Ranks, SayWhenBindingLeavesTheNodeIdle) {
    if (usable_cores() < 2) {
        GTEST_SKIP() << "one core cannot be left idle";
    }
    const std::string pinned = " taskset -c $(grep -oP 'Cpus_allowed_list:\\s*\\K[0-9]+' /proc/self/status) ";
    EXPECT_THAT(box.shell(mpirun(2) + pinned + run + "--trials 10").err, HasSubstr("pinned to 1 of its"));
    EXPECT_THAT(box.shell(mpirun(2) + run + "--trials 10").err, testing::Not(HasSubstr("pinned")));
}

#endif

}  // namespace
}  // namespace skybid::test
