#include <gmock/gmock.h>

#include <map>

#include "host/base/error.hpp"
#include "host/base/text.hpp"
#include "tests/support/sandbox.hpp"

namespace skybid::test {
namespace {

using testing::ContainsRegex;
using testing::HasSubstr;

/// Each file says why its verdicts are the right ones.
class ClaimCases : public testing::Test {
  protected:
    ClaimCases() { box.must("cp " + shell_word(source_path("tests/fixtures/wrong_answers")) + "/*.toml ."); }

    std::string judge(const std::string& arguments) {
        return box.must("skybid claims " + arguments + " --backend cpu --overwrite --out c");
    }

    /// "holds fails"
    std::string verdicts(const std::string& arguments) {
        judge(arguments);
        return std::string(
            trim(box.must("grep -oE ',(holds|fails|unresolved|direction_only),' c/claims.csv | tr -d , | xargs")));
    }

    Sandbox box;
};

TEST_F(ClaimCases, AnOverrideThatTakesAClaimsSweepAwayIsRefusedWithItsName) {
    for (const auto& [name, set] : std::map<std::string, std::string>{{"double_auction", "uavs=30"},
                                                                      {"stackelberg", "users=30"},
                                                                      {"procurement", "users=30"},
                                                                      {"bargaining", "slots=30"},
                                                                      {"mission_planning", "task_mbit=1"}}) {
        const Finished refused = box.shell(fmt::format("skybid claims {} --set {} --trials 2", name, set));
        EXPECT_EQ(refused.status, 2) << name;
        EXPECT_THAT(refused.err, ContainsRegex("so the claim \".+\" cannot be judged"));
    }
    EXPECT_THAT(box.shell("skybid claims peak.toml --sweep uavs=6,7,8").err, HasSubstr("Welfare peaks at 5 UAVs"));
}

TEST_F(ClaimCases, ATrendFollowsItsKeyAndNotTheList) {
    EXPECT_EQ(verdicts("peak.toml --sweep uavs=20,10,5"), "fails");
    EXPECT_EQ(verdicts("trend_descending.toml"), "holds fails");
}

TEST_F(ClaimCases, WhatWasNeverSeenIsUnresolved) {
    EXPECT_EQ(verdicts("never_seen.toml"), "unresolved");
    EXPECT_THAT(judge("never_seen.toml --trials 20000"), ContainsRegex("^fails.*measured 0.00195"));
    EXPECT_EQ(verdicts("no_spread.toml"), "unresolved unresolved");
    EXPECT_EQ(verdicts("no_spread.toml --trials 10"), "unresolved unresolved");
    EXPECT_EQ(verdicts("no_spread.toml --trials 2000"), "fails holds");
}

TEST_F(ClaimCases, ARatioKeepsItsSign) {
    EXPECT_THAT(judge("negative_ratio.toml"), ContainsRegex("^holds.*measured -2.182"));
}

TEST_F(ClaimCases, ACollapseDoesNotLevelOff) {
    EXPECT_THAT(judge("collapse.toml"), ContainsRegex("^fails.*measured -0.88.*at uavs = 1000, against uavs = 20"));
}

TEST_F(ClaimCases, AMeasuredRangeHoldsWithAbout) {
    EXPECT_EQ(verdicts("stated_range.toml"), "unresolved holds");
    box.must("sed -i 's/^by = \\[/about = true\\n&/' stated_range.toml");
    EXPECT_THAT(judge("stated_range.toml"), ContainsRegex("^holds[^\n]*\n *above sbda by about 43.4% to 47.2%"));
}

TEST_F(ClaimCases, TheDeciderIsTheParameterThatChangesTheVerdict) {
    const std::string first = judge("order_a.toml --robustness 32");
    EXPECT_THAT(first, HasSubstr("decided by overbid"));
    EXPECT_EQ(judge("order_b.toml --robustness 32"), first);
    EXPECT_THAT(judge("order_share.toml --robustness 32"), ContainsRegex("holds in (69|7.|81)% of the settings"));
    EXPECT_THAT(judge("never_changes.toml --robustness 8"), HasSubstr("holds in 100% of the settings\n"));
}

TEST_F(ClaimCases, AListOfSchemesMovesNoClaimUnsaid) {
    box.must("skybid claims bargaining --trials 2 --set users=3 --backend cpu --out paper");
    judge("bargaining --trials 2 --set users=3 --schemes game,greedy");
    EXPECT_EQ(box.read("c/claims.csv"), box.read("paper/claims.csv"));
    EXPECT_THAT(box.shell("skybid claims collapse.toml --trials 2 --schemes sbda,tim --backend cpu").err,
                HasSubstr("are about sbda, and not sbda_ld"));
}

TEST_F(ClaimCases, OneWithNothingToMeasureSaysSo) {
    box.write("c.toml", "model = 'double_auction'\nclaim = [{text = 'x', metric = 'block_committed', at_least = 0.5}]");
    EXPECT_THAT(box.shell("skybid claims c.toml --trials 2 --backend cpu").err, HasSubstr("has nothing to measure"));
}

TEST_F(ClaimCases, WhatTheCallerSetsIsNotVaried) {
    EXPECT_THAT(judge("set_vs_uncertain.toml --set servers=0 --robustness 8"),
                HasSubstr("holds in 0% of the settings\n"));
}

}  // namespace
}  // namespace skybid::test
