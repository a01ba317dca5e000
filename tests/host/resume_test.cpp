#include <gmock/gmock.h>

#include <csignal>
#include <random>
#include <utility>

#include "host/base/json.hpp"
#include "host/engine/checkpoint.hpp"
#include "host/engine/hardware.hpp"
#include "host/io/scenario_file.hpp"
#include "tests/support/experiments.hpp"
#include "tests/support/sandbox.hpp"

namespace skybid::test {
namespace {

using testing::HasSubstr;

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
    box.must("printf XYZ | dd of=r/run.checkpoint bs=1 seek=900 conv=notrunc");
    expect_refusal(run + "--out r --trials 900", 2, "checksum does not match");
    box.must("cp good/run.checkpoint r && printf XYZ | dd of=r/trials.log bs=1 seek=900 conv=notrunc");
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
    const std::string unbroken = box.tables(longer + "--threads 1");
    const double whole_s = read_json_file(box.path("fresh/run.json")).root.at("seconds").number();
    std::mt19937 random(1);
    int stops = 0;
    for (const auto& [signal, status] : {std::pair("KILL", 137), std::pair("INT", 130), std::pair("TERM", 143),
                                         std::pair("KILL", 137), std::pair("KILL", 137)}) {
        const double seconds = whole_s * std::uniform_real_distribution(0.1, status == 137 ? 0.6 : 0.3)(random);
        const int ended =
            box.shell(fmt::format("timeout --preserve-status -s {} {} {} --threads 1 --out r", signal, seconds, longer))
                .status;
        EXPECT_THAT(ended, testing::AnyOf(0, status));
        stops += ended == status ? 1 : 0;
    }
    EXPECT_GE(stops, 2);
    EXPECT_THAT(box.shell(longer + "--out r").err, HasSubstr("continuing from"));
    EXPECT_EQ(box.tables_in("r"), unbroken);
}

TEST_F(Resume, AFinishedRunStandsUntilItsTrialsAreWhole) {
    box.must(run + "--out r --trials 300 && cp -r r before");
    // A file size limit ends the attempt in its second point, as a signal would.
    const std::string keeping = run + "--out r --trials 3000 --keep-trials --threads 1";
    EXPECT_EQ(box.shell("ulimit -f 700; " + keeping).status, 1);
    box.must("diff -r -x trials.log -x trials.checkpoint before r");
    EXPECT_THAT(box.shell(run + "--out r --trials 300").err, HasSubstr("continuing from the 600 trials"));
    EXPECT_THAT(box.shell(keeping).err, testing::ContainsRegex("continuing from the [345],"));
    EXPECT_EQ(box.tables_in("r"), box.tables(run + "--keep-trials --trials 3000"));
    EXPECT_FALSE(box.has("r/trials.checkpoint"));
}

TEST_F(Resume, AnInterruptedExtensionKeepsThePartBlocksThatItDidNotReach) {
    box.must(run + "--out r --trials 300");
    EXPECT_EQ(box.interrupt(run + "--out r --trials 1e12").status, 130);
    EXPECT_EQ(decode_checkpoint(box.read("r/run.checkpoint")).progress.points[1].trials(), 300);
}

TEST_F(Resume, AWarningBeforeATimeLimitCheckpointsAndStops) {
    const Finished stopped = box.shell(run +
                                       "--out r --trials 1e12 2>said & until grep -qs point said; do sleep 0.05; done; "
                                       "sleep 0.5; kill -USR1 $!; wait $!");
    EXPECT_EQ(stopped.status, 128 + SIGUSR1);
    EXPECT_GT(decode_checkpoint(box.read("r/run.checkpoint")).progress.trials(), 0);
}

TEST_F(Resume, TasksOfSrunThatCannotJoinStopWithTheCure) {
    const Finished refused = box.shell("SLURM_STEP_NUM_TASKS=2 " + run + "--out r");
    EXPECT_EQ(refused.status, 2);
    EXPECT_THAT(refused.err, HasSubstr("give srun --mpi=pmix"));
    EXPECT_FALSE(box.has("r"));
    box.must("SLURM_STEP_NUM_TASKS=2 skybid devices && SLURM_NTASKS=2 SLURM_STEP_NUM_TASKS=1 " + run + "--trials 5");
}

TEST_F(Resume, ARequeuedJobContinuesInSpiteOfOverwrite) {
    const std::string job = run + "--out r --overwrite --trials 1e12";
    const auto continues = [&](const std::string& command) {
        const Finished stopped = box.interrupt("env " + command);
        const bool noted = stopped.err.find("this job was requeued") != std::string::npos;
        EXPECT_EQ(stopped.err.find("continuing from") != std::string::npos, noted);
        return noted;
    };
    EXPECT_FALSE(continues("SLURM_RESTART_COUNT=1 " + job));
    EXPECT_TRUE(continues("SLURM_RESTART_COUNT=2 " + job));
    EXPECT_FALSE(continues("SLURM_RESTART_COUNT=0 " + job));
    EXPECT_FALSE(continues("SLURM_RESTART_COUNT=1 " + job + " --seed 2"));
    box.must(run + "--out r --overwrite --trials 300");
    EXPECT_FALSE(continues("SLURM_RESTART_COUNT=1 " + job));
}

// The values are pinned from our own output, so this detects change, not error.
TEST_F(Resume, AStoredRunOfEachFormatOpensAndContinues) {
    const std::string stored =
        "skybid run double_auction --backend cpu --set uavs=2 --set servers=3 --set task_types=1 --schemes sbda_ld "
        "--keep-trials ";
    for (const std::string fixture : {"run_1", "run_2", "run_3"}) {
        box.must("rm -rf r && cp -r " + shell_word(source_path("tests/fixtures/" + fixture)) + " r && skybid report r");
        EXPECT_THAT(box.shell(stored + "--trials 300 --out r").err, HasSubstr("continuing from the 260 trials"));
        EXPECT_EQ(box.tables_in("r"), box.tables(stored + "--trials 300"));
    }
}

// Its points are on a shelf. The values are pinned from our own output, so this detects change, not error.
TEST_F(Resume, AStoredShelfOpensAndContinues) {
    const std::string stored =
        "skybid run double_auction --backend cpu --set uavs=2 --sweep servers=2,3 --set task_types=1 --schemes "
        "sbda_ld ";
    box.must("cp -r " + shell_word(source_path("tests/fixtures/run_3_shelved")) + " r");
    EXPECT_THAT(box.shell(stored + "--trials 300 --out r").err, HasSubstr("continuing from the 520 trials"));
    EXPECT_EQ(box.tables_in("r"), box.tables(stored + "--trials 300"));
}

class LargeSweep : public Resume {
  protected:
    const std::string sweep =
        "skybid run double_auction --backend cpu --set uavs=8 --set servers=8 --sweep radius_m=100:219:1 ";
};

TEST_F(LargeSweep, ShelvesFinishedPointsAndExtendsThem) {
    box.must(sweep + "--trials 300 --out r && cp -r r before && " + sweep + "--trials 300 --out r");
    EXPECT_EQ(box.must("diff -r before/points r/points && ls r/points"), "1.bin\n");
    EXPECT_LT(box.read("r/run.checkpoint").size(), box.read("r/points/1.bin").size());
    box.must(sweep + "--trials 600 --out r");
    EXPECT_EQ(box.must("ls r/points"), "2.bin\n");
    EXPECT_EQ(box.tables_in("r"), box.tables(sweep + "--trials 600 --threads 3"));
    box.must(run + "--trials 10 --out r --overwrite");
    EXPECT_FALSE(box.has("r/points"));
}

TEST_F(LargeSweep, ADamagedShelfIsNamedAndNothingIsDestroyed) {
    box.must(sweep + "--trials 300 --out r && printf XYZ | dd of=r/points/1.bin bs=1 seek=900 conv=notrunc");
    expect_refusal(sweep + "--trials 600 --out r", 2, "r/points/1.bin: it is damaged");
    box.must("truncate -s 100 r/points/1.bin");
    expect_refusal(sweep + "--trials 600 --out r", 2, "r/points/1.bin: it is cut short");
    box.must("rm r/points/1.bin");
    expect_refusal(sweep + "--trials 600 --out r", 2, "r/points/1.bin: No such file");
}

TEST_F(LargeSweep, ItsChartsAreThinned) {
    box.must("skybid run double_auction --backend cpu --set uavs=2 --sweep radius_m=100:3099:1 --trials 2 --out r");
    EXPECT_THAT(box.read("r/report.html"), HasSubstr("One swept value in 5 is drawn"));
    EXPECT_LT(box.read("r/report.html").size(), 3'000'000);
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
