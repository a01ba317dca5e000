#include "host/study/study.hpp"

#include <gmock/gmock.h>

#include <future>
#include <latch>

#include "host/io/table_file.hpp"
#include "tests/support/experiments.hpp"
#include "tests/support/sandbox.hpp"

namespace skybid::test {
namespace {

study::ScenarioInput small_study(const std::string& model, const std::string& changes, u64 trials) {
    study::ScenarioInput input{scenario_of(model, changes)};
    input.scenario.trials = trials;
    return input;
}

study::Options on_threads(int threads, study::Observer* observer = nullptr, StopFlag* stop = nullptr) {
    return {.hardware = {.backend = Backend::cpu, .threads = threads}, .observer = observer, .stop = stop};
}

struct AtProgress final : study::Observer {
    explicit AtProgress(std::function<void(double, double)> to_call) : call(std::move(to_call)) {}
    void progressed(double done, double all) override { call(done, all); }

    std::function<void(double, double)> call;
};

TEST(Study, ReturnsTheCommandsTablesWithoutAFolderOrAWord) {
    testing::internal::CaptureStdout();
    testing::internal::CaptureStderr();
    const study::Run run = study::run(small_study("bargaining", "slots = 12", 20), on_threads(2));
    const study::Audit audit = study::audit(small_study("double_auction", "", 5), on_threads(2));
    EXPECT_EQ(testing::internal::GetCapturedStdout() + testing::internal::GetCapturedStderr(), "");
    EXPECT_EQ(run.folder + audit.folder, "");

    const Sandbox box;
    box.must(
        "skybid run bargaining --set slots=12 --trials 20 --out theirs && skybid audit double_auction --trials 5 --out "
        "audited");
    for (const Table* table : {&run.tables.summary, &run.tables.comparisons, &run.tables.series, &audit.table}) {
        write_table(*table, box.path("."));
        EXPECT_EQ(box.read(table->name + ".csv"),
                  box.read((table == &audit.table ? "audited/" : "theirs/") + table->name + ".csv"));
    }
}

TEST(Study, AReportFromTheTablesIsTheReportFromTheirFiles) {
    const Sandbox box;
    box.must("skybid run procurement --set slots=3 --sweep uavs=2,4 --trials 8 --out out");
    const std::string from_memory = box.read("out/report.html");
    box.must("rm out/report.html && skybid report out");
    EXPECT_EQ(box.read("out/report.html"), from_memory);
}

TEST(Study, TwoRunAtOnceAndEachGivesWhatItGivesAlone) {
    std::latch both_under_way(2);
    const auto means_of = [&](const study::ScenarioInput& input, int threads, bool meets) {
        AtProgress observer([&](double /*done*/, double /*all*/) {
            if (std::exchange(meets, false)) {
                both_under_way.arrive_and_wait();
            }
        });
        return study::run(input, on_threads(threads, &observer)).tables.summary.values("mean");
    };
    const study::ScenarioInput auction = small_study("double_auction", "", 3000);
    const study::ScenarioInput pricing = small_study("stackelberg", "generations = 5", 200);
    auto first = std::async(std::launch::async, means_of, auction, 1, true);
    const std::vector<double> second = means_of(pricing, 3, true);
    EXPECT_THAT(first.get(), testing::Pointwise(testing::NanSensitiveDoubleNear(0), means_of(auction, 2, false)));
    EXPECT_THAT(second, testing::Pointwise(testing::NanSensitiveDoubleNear(0), means_of(pricing, 1, false)));
}

TEST(Study, StopsWhenItsFlagIsRaised) {
    StopFlag stop;
    AtProgress observer([&](double done, double all) {
        EXPECT_LT(done, all);
        stop.raise(0);
    });
    EXPECT_THROW(static_cast<void>(
                     study::run(small_study("double_auction", "", 1'000'000'000), on_threads(2, &observer, &stop))),
                 Interrupted);
}

TEST(Study, SolvesTheMarketThatItSampledAsATrialOfARun) {
    const study::ScenarioInput input = small_study("double_auction", "", 1);
    const study::MarketInput market = study::load_market(models(), {"market", study::sample(input.scenario, 0)}, {});
    const study::Solution solution = study::solve(market, on_threads(1), {0});
    const Node& welfare =
        solution.document.at("schemes").at(input.scenario.scheme_name(0)).at("metrics").entries()[0].value;
    EXPECT_EQ(welfare.number(), study::run(input, on_threads(1)).results.mean(0, 0, 0).mean);
    EXPECT_FALSE(solution.pictures.at(0).empty());
}

}  // namespace

}  // namespace skybid::test
