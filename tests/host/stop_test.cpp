#include <gmock/gmock.h>
#include <unistd.h>

#include <csignal>

#include "skybid/program.hpp"
#include "tests/support/experiments.hpp"
#include "tests/support/sandbox.hpp"

namespace skybid::test {
namespace {

/// Each of these would take minutes or hours.
TEST(Stop, EndsALongTrialOfEveryModel) {
    for (const std::string arguments :
         {"run double_auction --set uavs=2000 --set servers=2000 --set task_types=32",
          "run stackelberg --set users=8192 --set clusters=1 --set population=4096 --set generations=10000",
          "audit stackelberg --set users=2000 --set uavs=100",
          "run procurement --set uavs=512 --set users=1024 --set slots=1000 --set battery_wh=1e4",
          "run bargaining --set users=1000 --set uavs=20 --set slots=5000 --set negotiation_steps=1000",
          "run mission_planning --set uavs=200 --set areas=200 --set devices=30"}) {
        const Finished stopped = Sandbox().interrupt("skybid " + arguments + " --backend cpu");
        EXPECT_EQ(stopped.status, 130) << arguments;
        EXPECT_THAT(stopped.err, testing::HasSubstr("the same command continues")) << arguments;
    }
}

/// Raises the flag at a kernel's first launch, and counts its launches.
int launches_until_stopped(const Scenario& scenario, std::string_view kernel) {
    StopFlag stop;
    const std::unique_ptr<Stream> stream = open_stream({}, &stop);
    int launches = 0;
    stream->on_launch = [&](const char* name) {
        if (name == kernel) {
            ++launches;
            stop.raise(0);
        }
    };
    const std::unique_ptr<Stream> host = open_stream({});
    Sheet sheet(*stream, *host, Matching::device, Job(scenario, Task::run).points[0].rows(), 1);
    const std::unique_ptr<Batch> batch = scenario.model->make_batch(scenario.setup(0), *stream, 1);
    const auto start = [&] {
        batch->start(0, 1);
        batch->start_measuring(sheet);
    };
    EXPECT_THROW(start(), Interrupted) << kernel;
    return launches;
}

TEST(Stop, OneLongItemIsCutIntoLaunches) {
    const std::string crowd = "users = 8192, clusters = 1, ";
    EXPECT_EQ(
        launches_until_stopped(scenario_of("stackelberg", crowd + "uavs = 1, population = 4096, generations = 10000"),
                               "genetic_pricing"),
        1);
    EXPECT_EQ(
        launches_until_stopped(scenario_of("stackelberg", crowd + "uavs = 100, pricing = 'exact'"), "exact_pricing"),
        1);
    EXPECT_EQ(launches_until_stopped(
                  scenario_of("bargaining", "users = 500, uavs = 20, slots = 2000, negotiation_steps = 1000", "tjcct"),
                  "run_trials"),
              1);
}

/// Its scheme interrupts its own process in the first trial after `trials`, and never returns.
int run_stuck_program(int trials, const Names& arguments) {
    std::atomic<int> calls = 0;
    Program program;
    program.add("stuck", "", [&](const double_auction::Market&) {
        while (++calls > trials) {
            kill(getpid(), SIGINT);
            sleep(1000);
        }
        return std::vector<double_auction::Trade>();
    });
    std::vector argv{"stuck"};
    for (const std::string& argument : arguments) {
        argv.push_back(argument.c_str());
    }
    return program.run(count_of(argv), argv.data());
}

TEST(Stop, DoesNotWaitForAUsersScheme) {
    const Sandbox box;
    const Names run{"run",         "double_auction", "--schemes=stuck", "--backend=cpu",
                    "--threads=1", "--trials=600",   "--out",           box.path("r")};
    EXPECT_EXIT(run_stuck_program(300, run), testing::ExitedWithCode(130), "finished trials are kept");
    EXPECT_EXIT(std::_Exit(run_stuck_program(600 - 256, run)), testing::ExitedWithCode(0),
                "continuing from the 256 trials");

    const Names record{"ledger", "record", "double_auction", "--schemes=stuck", "--out", box.path("chain")};
    EXPECT_EXIT(run_stuck_program(1, record), testing::ExitedWithCode(130), "no chain was written");
    EXPECT_EQ(box.must("ls"), "r\n");
}

}  // namespace
}  // namespace skybid::test
