#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include "host/stats/intervals.hpp"
#include "host/stats/sketch.hpp"
#include "kernels/core/random.hpp"
#include "tests/support/experiments.hpp"

namespace skybid::test {
namespace {

Moments moments_of(const std::vector<double>& values, u64 first_trial = 0) {
    return totals_of(values, first_trial).columns[0];
}

Sketch sketch_of(const std::vector<double>& values) { return totals_of(values).sketches[0]; }

TEST(Moments, MergeToTheTextbookValuesFarFromZero) {
    Moments all = moments_of({1e9 + 2, 1e9 + 4, undefined, 1e9 + 4});
    all.merge(moments_of({}));
    all.merge(moments_of({1e9 + 4, 1e9 + 5, 1e9 + 9, 1e9 + 7, 1e9 + 5}, 4));
    EXPECT_EQ(all.count, 8);
    EXPECT_DOUBLE_EQ(all.mean, 1e9 + 5);
    EXPECT_NEAR(all.deviation(), std::sqrt(32.0 / 7), 1e-6);
    EXPECT_EQ(all.greatest_trial, 6);
    EXPECT_NEAR(half_width(all), 2.364624 * std::sqrt(4.0 / 7), 1e-5);  // Student's t with 7 degrees of freedom.
}

TEST(Moments, AConstantHasNoSpreadAndOneTrialNoInterval) {
    EXPECT_EQ(moments_of({0.1, 0.1, 0.1}).mean, 0.1);
    EXPECT_EQ(half_width(moments_of({0.1, 0.1, 0.1})), 0);
    EXPECT_FALSE(is_defined(half_width(moments_of({3}))));
}

TEST(Intervals, SeeingNothingStillLeavesRoom) {
    EXPECT_EQ(share_interval(0, 100).low, 0);
    EXPECT_NEAR(share_interval(0, 100).high, 1 - std::pow(0.025, 0.01), 1e-9);
    EXPECT_NEAR(share_interval(100, 100).low, std::pow(0.025, 0.01), 1e-9);
}

// One UAV with each task, and one server whose ask is uniform on [0, 2] and who is paid half the gain when it is below
// the value of 1: the gains from trade average 1/4.
TEST(Intervals, CoverAKnownMeanNineteenTimesInTwenty) {
    constexpr int runs = 1000;
    Scenario scenario = scenario_of("double_auction",
                                    "uavs = 1, servers = 1, task_types = 1, task_probability = 1, idle_probability = "
                                    "1, ask = [0, 2], satisfaction_decay_per_s = 0",
                                    "optimal");
    int covered = 0;
    for (scenario.seed = 0; scenario.seed < runs; ++scenario.seed) {
        const Moments gains = Means(scenario, 300).of("optimal", "gains_from_trade");
        covered += std::abs(gains.mean - 0.25) <= half_width(gains) ? 1 : 0;
    }
    EXPECT_NEAR(covered, 0.95 * runs, 3 * std::sqrt(0.95 * 0.05 * runs));
}

TEST(BlockTree, HasTheSameBitsForAnyDivisionAndStaysNearThePlainOrder) {
    constexpr u64 blocks = 1000;
    const auto block = [](u64 i) { return Moments{256, 1e3 + std::sin(i), 200 + 50 * std::cos(i)}; };
    const auto total_in_chunks_of = [&](u64 size) {
        BlockTree all;
        for (u64 first = 0; first < blocks; first += size) {
            BlockTree chunk;
            for (u64 i = first; i < min(first + size, blocks); ++i) {
                chunk.append({i, 1, {block(i)}});
            }
            for (const BlockTree::Node& node : chunk.nodes) {
                all.append(node);
            }
        }
        EXPECT_EQ(count_of(all.nodes), std::popcount(blocks));
        std::vector<Moments> total;
        all.add_to(total);
        return std::pair(total[0].mean, total[0].squares);
    };
    for (const u64 size : {3, 37, 64, 100, 1000}) {
        EXPECT_EQ(total_in_chunks_of(size), total_in_chunks_of(1)) << size;
    }
    Moments plain;
    for (u64 i = 0; i < blocks; ++i) {
        plain.merge(block(i));
    }
    EXPECT_NEAR(total_in_chunks_of(1).first / plain.mean, 1, 1e-12);
    EXPECT_NEAR(total_in_chunks_of(1).second / plain.squares, 1, 1e-12);
}

TEST(Sketch, IsExactForSmallWholeNumbersOfEitherSign) {
    Sketch sketch = sketch_of({1023, -7, 0, 5});
    sketch.merge(sketch_of({5, -0.0, 3, 1024, -9, 5}));
    EXPECT_EQ(sketch.quantile(0.05), -9);
    EXPECT_EQ(sketch.quantile(0.5), 3);
    EXPECT_EQ(sketch.quantile(0.9), 1023);
    EXPECT_FALSE(is_defined(Sketch().quantile(0.5)));
}

TEST(Sketch, KeepsATenthOfAPercentHoweverItIsMerged) {
    std::vector<double> all;
    Sketch merged;
    for (int part = 0; part < 20; ++part) {
        std::vector<double> values(500);
        std::generate(values.begin(), values.end(), [&, i = 0]() mutable {
            return std::tan(3 * (uniform(TrialRandom{1, 0}.words(0, part, i++).a) - 0.4));
        });
        merged.merge(sketch_of(values));
        all.insert(all.end(), values.begin(), values.end());
    }
    std::sort(all.begin(), all.end());
    for (const int rank : {500, 5000, 9500}) {
        EXPECT_NEAR(merged.quantile(rank / 1e4), all[rank - 1], 1e-3 * std::abs(all[rank - 1]));
        EXPECT_EQ(merged.quantile(rank / 1e4), sketch_of(all).quantile(rank / 1e4));
    }
}

}  // namespace
}  // namespace skybid::test
