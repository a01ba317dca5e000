#include <gmock/gmock.h>

#include <thread>

#include "host/base/json.hpp"
#include "host/cli/options.hpp"
#include "host/engine/matching_choice.hpp"
#include "host/models/catalogue.hpp"
#include "skybid/double_auction.hpp"
#include "tests/support/gpu.hpp"

namespace skybid::test {
namespace {

using testing::HasSubstr;

TEST_F(Gpu, AUsersSchemeAmongBuiltInOnesGivesTheCpusBytes) {
    for (const std::string run :
         {"double_auction --schemes tim,mine,sbda_ld --set consensus=true --trials 20",
          "stackelberg --schemes rsfp,mine,dara --set consensus=true --set generations=3 --trials 3",
          "procurement --schemes truthful,mine,optimal,ptero --sweep slots=1,3 --trials 3",
          "bargaining --schemes optimal,mine,tjcct --set slots=12 --trials 18",
          ("mission_planning --schemes optimal,alternating,mine --trials 3 "
           "--set uavs=2 --set areas=2 --set task_mbit=0.3")}) {
        expect_same_bytes("run --keep-trials " + run, "", "--threads 3", SKYBID_RELEASED_PROGRAM);
    }
}

TEST_F(Gpu, ConsensusGivesTheCpusBytes) {
    expect_same_bytes("run double_auction --set consensus=true --set minute=2 --trials 20");
    expect_same_bytes("run stackelberg --set consensus=true --set generations=3 --trials 5", "", "--batch 2");
}

TEST_F(Gpu, AutoTimesBothWaysAndChangesNoByte) {
    const std::string run = "skybid run double_auction --set uavs=3 --set servers=3 --trials 1100 --keep-trials ";
    box.must(run + "--backend cuda --out auto");
    EXPECT_EQ(box.tables_in("auto"), box.tables(run + "--backend cpu"));
    const Node matched = parse_json(box.read("auto/run.json"), "run.json").root.at("matched_trials");
    EXPECT_GE(matched.at("host").number(), 256);
    EXPECT_GE(matched.at("device").number(), 256);
    EXPECT_EQ(matched.at("host").number() + matched.at("device").number(), 1100);
}

TEST_F(GpuEmulated, AutoFindsOutThatASlowGpuShouldNotPlan) {
    box.must(
        "skybid run mission_planning --set uavs=1 --set areas=1 --set devices=32 --set task_mbit=0.01 --schemes joint "
        "--trials 200 --backend cuda --out auto");
    const Node matched = parse_json(box.read("auto/run.json"), "run.json").root.at("matched_trials");
    EXPECT_GT(matched.at("device").number(), 0);
    EXPECT_GT(matched.at("host").number(), matched.at("device").number());
}

TEST_F(Gpu, TheLastLineSaysWhenTheHostHeldItBack) {
    const double_auction::Scheme dawdle = [](const double_auction::Market& /*market*/) {
        std::this_thread::sleep_for(std::chrono::seconds(2));
        return std::vector<double_auction::Trade>();
    };
    const std::string out = box.path("slow");
    const std::vector<const char*> words{"skybid",         "run",   "double_auction", "--schemes=slow", "--trials=1",
                                         "--backend=cuda", "--out", out.c_str()};
    testing::internal::CaptureStdout();
    const int status = cli::run_program(
        [&](const UserSchemes& /*externals*/) {
            return all_models({{{"slow", "", Origin::user}, dawdle}});
        },
        count_of(words), words.data());
    EXPECT_THAT(testing::internal::GetCapturedStdout(), testing::ContainsRegex("The host held the GPU back.*Report"));
    EXPECT_EQ(status, 0);
}

/// What the emulator counts for a run with all default schemes, matched on the device.
class GpuCounts : public GpuEmulated {
  protected:
    void count(const std::string& run, int trials) {
        trials_ = trials;
        box.must(
            fmt::format("rm -f stats traffic; PTX_EMULATOR_STATS=stats PTX_EMULATOR_TRAFFIC=traffic skybid run {} "
                        "--trials {} --backend cuda --matching device --threads 16 --overwrite",
                        run, trials));
    }

    /// Each kernel's cells: launches is 1, thread instructions 5, and lane utilisation 11.
    [[nodiscard]] std::vector<Names> kernels() const {
        std::vector<Names> rows;
        for (const std::string& line : split(box.read("stats"), '\n')) {
            if (line.starts_with('"')) {
                const std::size_t name_end = line.rfind('"');  // A name holds commas.
                rows.push_back(split(line.substr(name_end), ','));
                rows.back()[0] = line.substr(0, name_end);
            }
        }
        return rows;
    }

    void expect_within(double bytes_back, double warp_instructions) const {
        double instructions = 0;
        for (const Names& kernel : kernels()) {
            instructions += std::stod(kernel[5]) / 32 / std::stod(kernel[11]);
        }
        const double bytes = std::stod(split(split(box.read("traffic"), '\n')[1], ',')[3]);
        EXPECT_THAT(bytes / trials_, testing::AllOf(testing::Gt(0), testing::Le(bytes_back)));
        EXPECT_THAT(instructions / trials_, testing::AllOf(testing::Gt(0), testing::Le(warp_instructions)));
    }

  private:
    double trials_ = 0;
};

TEST_F(GpuCounts, OfDoubleAuction) {
    count("double_auction", 1024);
    expect_within(1000, 50'000);
}

TEST_F(GpuCounts, OfStackelberg) {
    count("stackelberg", 16);
    expect_within(4000, 1'700'000);
}

TEST_F(GpuCounts, OfProcurement) {
    count("procurement --set slots=5", 32);
    expect_within(5000, 800'000);
}

TEST_F(GpuCounts, OfBargaining) {
    count("bargaining --set slots=50", 32);
    expect_within(8000, 450'000);
}

TEST_F(GpuCounts, OfMissionPlanning) {
    count("mission_planning --set uavs=2 --set areas=2", 64);
    expect_within(4000, 36'000'000);
}

TEST_F(GpuCounts, ManyThreadsAndSchemesShareOneLaunch) {
    count("bargaining --set slots=4 --schemes tjcct,greedy,game", 512);
    int launches = 0;
    for (const Names& kernel : kernels()) {
        launches += kernel[0].find("RunTrials") != std::string::npos ? std::stoi(kernel[1]) : 0;
    }
    EXPECT_EQ(launches, 1);
}

TEST(Stages, AddUpToTheRunAndFollowTheMatching) {
    const Sandbox box;
    for (const std::string matching : {"host", "device"}) {
        const std::string said = box.must(fmt::format(
            "skybid run double_auction --trials 3000 --backend cpu --threads 1 --matching {0} --out {0}", matching));
        EXPECT_THAT(said, testing::Not(HasSubstr("held the GPU back")));
        const Node record = parse_json(box.read(matching + "/run.json"), "run.json").root;
        const Node& stages = record.at("stages");
        EXPECT_EQ(stages.at("copies").number(), 0);
        double sum = 0;
        for (const char* stage : {"kernels", "host", "merging"}) {
            EXPECT_GT(stages.at(stage).number(), 0) << stage;
            sum += stages.at(stage).number();
        }
        EXPECT_LE(sum, record.at("seconds").number());
        EXPECT_EQ(record.at("matched_trials").at(matching).number(), 3000);
    }
    EXPECT_THAT(box.shell("skybid run double_auction --matching devise").err, HasSubstr("did you mean"));
}

TEST(MatchingChoice, ProbesEachPointAndKeepsTheFaster) {
    MatchingChoice choice;
    const auto probe = [&](Chunk chunk, double host_s, double device_s) {
        u64 next = chunk.first_trial;
        const std::vector<MatchingChoice::Probe> probes = choice.plan(chunk, 8, 4096);
        for (const MatchingChoice::Probe& part : probes) {
            EXPECT_EQ(part.chunk.first_trial, next);
            EXPECT_TRUE(part.chunk.trials > 0 && part.chunk.trials % 8 == 0);
            next = part.chunk.end();
            choice.record(
                part, (part.matching == Matching::host ? host_s : device_s) * static_cast<double>(part.chunk.trials));
        }
        EXPECT_TRUE(probes.empty() || next == chunk.end());
        return std::pair(!probes.empty(), choice.faster());
    };
    EXPECT_EQ(probe({0, 0, 8}, 1, 2), std::pair(false, Matching::device));
    EXPECT_EQ(probe({0, 8, 64}, 1, 1.1), std::pair(true, Matching::host));
    EXPECT_EQ(probe({0, 72, 128}, 2, 1), std::pair(false, Matching::host));
    EXPECT_EQ(probe({0, 200, 8000}, 1.1, 1), std::pair(true, Matching::device));
    EXPECT_EQ(probe({0, 8200, 80'000}, 1, 2), std::pair(false, Matching::device));
    EXPECT_EQ(probe({1, 0, 16}, 1, 2), std::pair(true, Matching::host));
}

}  // namespace
}  // namespace skybid::test
