#include "host/ledger/consensus.hpp"

#include <gmock/gmock.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "tests/support/experiments.hpp"
#include "tests/support/properties.hpp"
#include "tests/support/sandbox.hpp"

namespace skybid::test {
namespace {

using namespace ledger;

double binomial_at_most(int most, int count, double chance) {
    double term = std::pow(1 - chance, count);
    double sum = term;
    for (int k = 1; k <= most; ++k) {
        sum += term *= chance / (1 - chance) * (count - k + 1) / k;
    }
    return sum;
}

TEST(Consensus, BlindVotersElectABinomialCommittee) {
    const Means means(
        scenario_of("double_auction",
                    "uavs = 5, servers = 12, consensus = true, dishonest_share = 0.45, reputation_accuracy = 0.5",
                    "tim"),
        20'000);
    means.expect("tim", "block_committed", binomial_at_most(2, 7, 0.45), 0.003);
    means.expect("tim", "block_forged", 1 - binomial_at_most(4, 7, 0.45), 0.003);
    EXPECT_NEAR(means.of("tim", "consensus_messages").mean, 48 * means.of("tim", "consensus_rounds").mean, 1e-6);
}

TEST(Consensus, VotersWhoSeeClearlyElectTheHonest) {
    for (const char* servers : {"30", "140"}) {
        const Means means(
            scenario_of(
                "double_auction",
                fmt::format("uavs = 1, servers = {}, consensus = true, dishonest_share = 0.3, reputation_accuracy = 1",
                            servers),
                "tim"),
            300);
        EXPECT_EQ(means.of("tim", "block_committed").least, 1);
        EXPECT_EQ(means.of("tim", "consensus_rounds").greatest, 1);
    }
}

TEST(Consensus, AUnanimousQuorumFollowsItsClosedForm) {
    Means(scenario_of("stackelberg",
                      "users = 0, pricing = 'exact', consensus = true, audit_error = 0.2, orphan_probability = 0.1",
                      "dara"),
          20'000)
        .expect("dara", "block_committed", 0.9 * std::pow(0.9, 5) * std::pow(1 - 0.04, 4), 0.003);
    const Means flawless(
        scenario_of("stackelberg",
                    "users = 0, consensus = true, audit_error = 0, orphan_probability = 0, dishonest_share = 1",
                    "dara"),
        50);
    EXPECT_EQ(flawless.of("dara", "block_forged").mean, 1);
    EXPECT_EQ(flawless.of("dara", "consensus_messages").mean, 4 * 5 + 4);
    EXPECT_EQ(quorum_of(0.6, 5), 3);
    EXPECT_EQ(supermajority(6), 5);
}

TEST(Consensus, ChangesNoOtherByte) {
    const Sandbox box;
    for (const std::string model : {"double_auction --trials 300", "stackelberg --set generations=3 --trials 70"}) {
        const std::string run = "skybid run --backend cpu --overwrite " + model;
        box.must(run + " --out off && " + run +
                 " --set consensus=true --out on && grep -c block_forged on/summary.csv && "
                 "for f in summary comparisons; do grep -v -e block_ -e consensus_ on/$f.csv | cmp - off/$f.csv || "
                 "exit 1; done");
    }
}

}  // namespace
}  // namespace skybid::test
