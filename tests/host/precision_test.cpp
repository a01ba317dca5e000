#include "host/engine/precision.hpp"

#include <gmock/gmock.h>

#include "host/io/scenario_file.hpp"
#include "tests/support/experiments.hpp"
#include "tests/support/sandbox.hpp"

namespace skybid::test {
namespace {

using testing::HasSubstr;

/// Of 1,000 trials, of which the first `events` are 100 + `step`, 100 + 2 `step` and so on, and the rest 100.
double width_with(int events, double step) {
    std::vector<double> values(1000, 100);
    for (int trial = 0; trial < events; ++trial) {
        values[trial] += step * (trial + 1);
    }
    const Totals totals = totals_of(values);
    return relative_width(totals.columns, totals.sketches, {.schemes = 1, .metrics = 1}, 0);
}

TEST(Precision, NeedsSpreadInManyTrials) {
    EXPECT_EQ(width_with(0, 1), infinity);
    EXPECT_EQ(width_with(19, 1), infinity);
    EXPECT_LT(width_with(20, 1), 0.01);
    EXPECT_EQ(width_with(5, 1e-6), infinity);
    EXPECT_LT(width_with(1000, 1e-6), 1e-6);
}

TEST(Precision, NothingSeenYetIsNotConvergence) {
    const Sandbox box;
    const std::string run =
        "skybid run double_auction --backend cpu --schemes sbda --set task_probability=0.005 --trials 5000 ";
    EXPECT_THAT(box.shell(run + "--precision 5% --out r").err, HasSubstr("1 of 1 point missed the precision of 5%"));
    EXPECT_EQ(box.tables_in("r"), box.tables(run));
}

TEST(Precision, AMissIsToldEverywhere) {
    const Sandbox box;
    const Finished run = box.shell(
        "skybid run double_auction --backend cpu --schemes sbda --sweep uavs=0,2,40 --precision 5% --trials 300 --out "
        "r");
    const Node misses = read_json_file(box.path("r/run.json")).root.at("precision_missed");
    ASSERT_EQ(misses.items().size(), 2);
    EXPECT_TRUE(misses.items()[0].at("reached").is_null());
    EXPECT_EQ(misses.items()[1].at("at"), Node("uavs = 2"));
    const Names cells = split(box.must("grep ^2,sbda,social_welfare r/summary.csv"), ',');
    const double reached = std::stod(cells[7]) / std::stod(cells[4]) - 1;
    EXPECT_NEAR(misses.items()[1].at("reached").number(), reached, 1e-12);
    for (const std::string& told : {run.err, box.read("r/report.html")}) {
        EXPECT_THAT(told, HasSubstr("2 of 3 points missed the precision of 5% within 300 trials"));
        EXPECT_THAT(told, HasSubstr(fmt::format("± {:.3g}% of its mean", 100 * reached)));
        EXPECT_THAT(told, HasSubstr("at 1 point, social_welfare varied in too few trials"));
    }
}

TEST(Precision, ARunThatTheFirstReleaseStoppedTooEarlyGoesOn) {
    const Sandbox box;
    const std::string run =
        "skybid run double_auction --backend cpu --schemes sbda --set task_probability=0.005 --precision 5% --trials "
        "5000 ";
    box.must("cp -r " + shell_word(source_path("tests/fixtures/run_1_stopped_early")) + " r");
    EXPECT_THAT(box.shell(run + "--out r").err, HasSubstr("continuing from the 256 trials"));
    EXPECT_EQ(box.tables_in("r"), box.tables(run));
}

}  // namespace
}  // namespace skybid::test
