#include <gmock/gmock.h>

#include <cstdlib>

#include "host/engine/kernel_check.hpp"
#include "kernels/core/launch_trace.hpp"
#include "tests/support/experiments.hpp"
#include "tests/support/gpu.hpp"

namespace skybid::test {
namespace {

using testing::HasSubstr;

void expect_baseline_bits(const Model& model, Device device) {
    const std::vector<KernelVerdict> verdicts = check_kernels(model, device);
    EXPECT_FALSE(verdicts.empty());
    for (const KernelVerdict& verdict : verdicts) {
        EXPECT_TRUE(verdict.same) << model.info().name << " " << verdict.kernel;
    }
}

class InstructionSets : public testing::TestWithParam<InstructionSet> {};

TEST_P(InstructionSets, EveryKernelGivesTheBaselineBits) {
    if (best_instruction_set() < GetParam()) {
        GTEST_SKIP() << "this CPU has no " << name_of(GetParam());
    }
    for (const auto& model : models()) {
        expect_baseline_bits(*model, {none, GetParam()});
    }
}

INSTANTIATE_TEST_SUITE_P(Cpu, InstructionSets, testing::Values(InstructionSet::avx2, InstructionSet::avx512),
                         [](const auto& set) { return name_of(set.param); });

TEST(InstructionCap, HoldsForTheDefaultDevice) {
    // The cap is read once, so it needs a process that has not read it yet.
    GTEST_FLAG_SET(death_test_style, "threadsafe");
    const auto exit_with_the_default = [] {
        setenv("SKYBID_CPU", "baseline", 1);
        std::_Exit(static_cast<int>(Device{}.instructions));
    };
    EXPECT_EXIT(exit_with_the_default(), testing::ExitedWithCode(static_cast<int>(InstructionSet::baseline)), "");
}

TEST(LaunchTrace, TellsTwoTrialsApart) {
    const auto trace_of = [](u64 trial) {
        const std::unique_ptr<Stream> stream = open_stream({});
        const LaunchTrace trace(*stream);
        models()[0]->make_batch(scenario_of("double_auction").setup(0), *stream, 1)->start(trial, 1);
        return trace.steps();
    };
    EXPECT_EQ(trace_of(1), trace_of(1));
    EXPECT_NE(trace_of(1)[0], trace_of(2)[0]);
}

TEST_F(Gpu, EveryKernelGivesTheCpusBits) {
    const std::string listed = box.must("skybid devices --check");
    for (const char* kernel :
         {"satisfaction", "bid_keys",      "genetic_pricing", "exact_pricing",   "build_catalogue", "make_offers",
          "run_trials",   "clear_markets", "label_users",     "group_users",     "start_fleets",    "clear_slot",
          "score_trials", "clear_rows",    "patch_rows",      "compare_schemes", "sum_blocks",      "find_buckets",
          "count_values", "draw_fleets",   "steer_searches",  "solve_schedules", "propose_paths",   "match_fleets"}) {
        EXPECT_THAT(listed, testing::ContainsRegex(std::string(kernel) + " +same bits"));
    }
}

TEST_F(Gpu, DoubleAuctionGivesTheCpusBytes) {
    expect_same_bytes("run double_auction --sweep uavs=0,1,7,20 --sweep servers=0,1,20 --trials 40 --keep-trials", "",
                      "--batch 16");
    expect_same_bytes("run double_auction --sweep uavs=64,65 --sweep ask=0.2,[0,1] --set servers=60 --trials 2");
}
TEST_F(Gpu, StackelbergGivesTheCpusBytes) {
    expect_same_bytes("run stackelberg --sweep pricing=genetic,exact --sweep users=0,40 --sweep uavs=0,5 --trials 3");
}
TEST_F(Gpu, ProcurementGivesTheCpusBytes) {
    expect_same_bytes("run procurement --sweep slots=1,5 --sweep users=0,55 --sweep uavs=0,15 --trials 3");
}
TEST_F(Gpu, BargainingGivesTheCpusBytes) {
    expect_same_bytes("run bargaining --set slots=45 --set area_m=150 --sweep uavs=0,2 --trials 10");
}
TEST_F(Gpu, MissionPlanningGivesTheCpusBytes) {
    expect_same_bytes(
        "run mission_planning --sweep uavs=0,2 --set areas=2 --set devices=[1,4] --set task_mbit=[0.2,1] --set "
        "region_m=140 --set device_battery_j=[0.3,5] --sweep max_slots=9,400 --trials 3 --keep-trials");
}
TEST_F(Gpu, AnAuditGivesTheCpusBytes) { expect_same_bytes("audit double_auction --trials 8"); }
TEST_F(Gpu, ACatalogueThatOutgrowsItsBuffersGivesTheCpusBytes) {
    expect_same_bytes(
        "run procurement --set slots=1 --set uavs=2 --set users=30 --set hotspots=1 --set capacity_mbit=1000 --trials "
        "2 --schemes ptero");
}

TEST_F(Gpu, UsersDataGiveTheCpusBytes) {
    expect_same_bytes("run double_auction/own_sites --trials 10");
    expect_same_bytes("run stackelberg/own_sites --trials 2 --set generations=3");
    expect_same_bytes("run procurement/own_trace --trials 2 --set slots=3");
    expect_same_bytes("run bargaining/own_trace --trials 2 --set slots=25");
}

TEST_F(Gpu, RunsAThousandUavsAndServers) {
    expect_same_bytes("run double_auction --set uavs=1000 --set servers=1000 --trials 1 --schemes sbda_ld,truthful");
}
TEST_F(Gpu, RunsFiftyUavsWithFiveHundredUsers) {
    expect_same_bytes("run stackelberg --set uavs=50 --set users=500 --set generations=2 --trials 1");
}
TEST_F(Gpu, RunsALargeCrowdOfRiders) {
    expect_same_bytes("run procurement --set uavs=150 --set users=550 --set slots=1 --trials 1 --schemes ptero");
}
TEST_F(Gpu, RunsTwoHundredBargainingUsers) {
    expect_same_bytes("run bargaining --set users=200 --set uavs=20 --set slots=22 --trials 1 --schemes tjcct,game");
}

TEST_F(Gpu, WorkThatIsCutIntoStagesGivesTheCpusBytes) {
    const std::string crowd = "run stackelberg --set clusters=1 --trials 1 --schemes dara ";
    expect_same_bytes(crowd + "--set uavs=1 --set users=600 --set population=1024 --set generations=79");
    expect_same_bytes(crowd + "--set uavs=50 --set users=1024 --set pricing=exact");
    expect_same_bytes("run bargaining --set slots=70 --set negotiation_steps=1000 --trials 8 --schemes tjcct");
}

TEST_F(Gpu, APlanTooLargeForALaneIsFinishedOnTheHost) {
    // With 128 devices a lane has room for 33 slots. The first point needs fewer, and the second more.
    expect_same_bytes(
        "run mission_planning --set uavs=1 --set areas=1 --set devices=128 --set region_m=20 --set base_x_m=10 --set "
        "base_y_m=10 --set rounds=0 --sweep task_mbit=0.05,4 --trials 1 --schemes fixed_time");
}

TEST_F(Gpu, AChainIsTheSameFromEitherBackEnd) {
    for (const std::string model : {"double_auction", "stackelberg --set generations=3"}) {
        box.must("for b in cpu cuda; do skybid ledger record " + model +
                 " --trials 2 --backend $b --out $b.jsonl --overwrite; done; cmp cpu.jsonl cuda.jsonl && skybid ledger "
                 "verify cuda.jsonl");
    }
}

TEST_F(Gpu, ARunContinuesOnTheOtherBackEnd) {
    const std::string command = "skybid run double_auction --set uavs=4 --set servers=4 --keep-trials ";
    for (const char* part : {"300 --backend cuda --matching device", "600 --backend cpu",
                             "900 --backend cuda --matching host", "1200 --backend cuda --matching device"}) {
        box.must(command + "--out mixed --trials " + part);
    }
    EXPECT_EQ(box.tables_in("mixed"), box.tables(command + "--trials 1200 --backend cpu"));
}

TEST_F(GpuEmulated, SeveralDevicesShareARun) {
    expect_same_bytes(small_, "PTX_EMULATOR_DEVICES=2");
    EXPECT_THAT(box.shell("PTX_EMULATOR_DEVICES=3 skybid run double_auction --trials 2").err,
                testing::ContainsRegex("GPU 0.*GPU 1.*GPU 2"));
    expect_same_bytes(small_, "PTX_EMULATOR_DEVICES=3");
    EXPECT_THAT(box.shell("PTX_EMULATOR_DEVICES=3 skybid run double_auction --trials 2 --devices 2").err,
                HasSubstr("(GPU 2"));
    EXPECT_THAT(box.shell("skybid run double_auction --devices 5").err, HasSubstr("there is no GPU 5"));
}

TEST_F(GpuEmulated, AProcessOpensOnlyTheDevicesThatItUses) {
    const auto touched_by = [&](const std::string& command) {
        return box.must("rm -f traffic; PTX_EMULATOR_DEVICES=3 PTX_EMULATOR_TRAFFIC=traffic " + command +
                        " --quiet --overwrite && tail -n +2 traffic | cut -d, -f2 | sort | xargs");
    };
    EXPECT_EQ(touched_by("skybid " + small_ + " --devices 2"), "2\n");
    EXPECT_EQ(touched_by("skybid " + small_ + " --threads 1"), "0\n");
#ifdef SKYBID_WITH_MPI
    EXPECT_EQ(touched_by(mpirun(3) + "skybid " + small_), "0 1 2\n");
#endif
}

#ifdef SKYBID_WITH_MPI
TEST_F(GpuEmulated, ARunSaysWhatEachKindOfRankUses) {
    const std::string run = " skybid " + small_ + " --out r";
    const std::string said = box.shell(mpirun(1) + "env PTX_EMULATOR_DEVICES=0" + run + " : -n 2" + run +
                                       " : -n 1 env PTX_EMULATOR_CC=75" + run)
                                 .err;
    EXPECT_THAT(said, testing::ContainsRegex("rank 0: cpu .*no GPU.*rank 1 and 1 more: cuda .*rank 3: cpu .*is sm_75"));
    EXPECT_THAT(box.read("r/run.json"), HasSubstr("rank 1 and 1 more: cuda"));
}

TEST_F(GpuEmulated, RanksDivideTheDevices) {
    expect_same_bytes(small_, "PTX_EMULATOR_DEVICES=3 " + mpirun(2));

    const std::string said =
        box.shell("PTX_EMULATOR_DEVICES=3 " + mpirun(2) + "skybid run double_auction --trials 2").err;
    EXPECT_THAT(said, testing::AllOf(HasSubstr("GPU 0"), HasSubstr("GPU 2"), testing::Not(HasSubstr("GPU 1"))));
}

TEST_F(GpuEmulated, ARankWithoutItsGpuEndsTheJobWithOneMessage) {
    const std::string run = "skybid run double_auction --backend cuda --trials 1e9 --quiet";
    const Finished job = box.shell("timeout 120 " + mpirun(1) + run + " : -n 1 env PTX_EMULATOR_DEVICES=0 " + run);
    EXPECT_EQ(job.status, 1);
    EXPECT_THAT(job.err, HasSubstr("error: rank 1: --backend cuda:"));
}
#endif

TEST_F(GpuEmulated, ABatchShrinksWhenMemoryRunsOut) {
    // CUB's sort and the kernels' scratch come on top of what the batch was planned for.
    expect_same_bytes("run double_auction --set uavs=130 --set servers=8 --trials 40", "PTX_EMULATOR_MEMORY_MB=1",
                      "--threads 1");
    expect_same_bytes(
        "run procurement --set slots=1 --set uavs=1 --set users=40 --set hotspots=1 --set capacity_mbit=1000 --trials "
        "8 --schemes ptero",
        "PTX_EMULATOR_MEMORY_MB=1", "--threads 1");
    expect_same_bytes("run stackelberg --set generations=3 --trials 30", "PTX_EMULATOR_MEMORY_MB=1");
    expect_same_bytes("run bargaining --set slots=10 --trials 70", "PTX_EMULATOR_MEMORY_MB=1", "--batch 64");
    expect_same_bytes("run mission_planning --set uavs=2 --set areas=2 --set task_mbit=0.2 --trials 4 --schemes joint",
                      "PTX_EMULATOR_MEMORY_MB=1");
}

TEST_F(GpuEmulated, AFailureInMidRunKeepsWhatIsFinished) {
    const std::string command =
        "skybid run double_auction --sweep uavs=4,1000 --set servers=300 --trials 2 --threads 1 ";
    const Finished failed = box.shell("PTX_EMULATOR_MEMORY_MB=1 " + command + "--backend cuda --out kept");
    EXPECT_EQ(failed.status, 1);
    EXPECT_THAT(failed.err, HasSubstr("GPU 0 failed in cudaMalloc: out of memory"));
    EXPECT_THAT(box.shell(command + "--backend cpu --out kept").err, HasSubstr("continuing from the 2 trials"));
    EXPECT_EQ(box.tables_in("kept"), box.tables(command + "--backend cpu"));
}

TEST_F(GpuEmulated, TheWrongArchitectureNamesTheCure) {
    const Finished refused = box.shell("PTX_EMULATOR_CC=75 skybid run double_auction --backend cuda");
    EXPECT_EQ(refused.status, 2);
    EXPECT_THAT(refused.err, HasSubstr("rebuild with CMAKE_CUDA_ARCHITECTURES=75"));
    EXPECT_THAT(box.shell("PTX_EMULATOR_CC=75 skybid run double_auction --trials 2").err, HasSubstr("on cpu"));
}

TEST_F(GpuEmulated, TheOrderOfThreadsChangesNoBit) { box.must("PTX_EMULATOR_ORDER=shuffle:1 skybid devices --check"); }

}  // namespace
}  // namespace skybid::test
