#include "kernels/core/math.hpp"

#include <gtest/gtest.h>
#include <hwy/targets.h>

#include <array>
#include <cmath>
#include <numbers>
#include <tuple>

#include "kernels/core/cpu_team.hpp"
#include "kernels/core/double_math.hpp"
#include "kernels/core/random.hpp"
#include "kernels/physics/mobility.hpp"
#include "kernels/physics/propulsion.hpp"

namespace skybid {
namespace {

/// The worst error over every 1,021st float from `low` to `high`, both of one sign, in units in the last place.
template <class Ours, class Exact>
double worst_ulps(float low, float high, Ours ours, Exact exact) {
    double worst = 0;
    for (u32 bits = math::bits_of(low); bits <= math::bits_of(high); bits += 1021) {
        const float x = math::from_bits(bits);
        const double truth = exact(x);
        worst = max(worst, truth == 0 ? 0 : std::abs(ours(x) - truth) / std::ldexp(1.0, std::ilogb(truth) - 23));
    }
    return worst;
}

TEST(Math, KeepsItsStatedBounds) {
    EXPECT_LE(worst_ulps(1.2e-38F, 3e38F, math::log2, [](double x) { return std::log2(x); }), 2);
    EXPECT_LE(worst_ulps(1e-30F, 1e38F, math::log2_1p, [](double x) { return std::log1p(x) / std::numbers::ln2; }), 4);
    EXPECT_LE(worst_ulps(1e-20F, 127.0F, math::exp2, [](double x) { return std::exp2(x); }), 1.5);
    EXPECT_LE(worst_ulps(-1e-20F, -125.0F, math::exp2, [](double x) { return std::exp2(x); }), 1.5);
}

TEST(Math, BoundsByBitsAgreeWithComparisons) {
    for (const float x : {-math::huge, -126.0F, -1.0F, -1e-40F, 0.0F, 1e-40F, 0.5F, 128.0F, math::huge}) {
        for (const float bound : {0.0F, 1e-30F, 1.0F}) {
            EXPECT_EQ(math::at_least(x, bound), std::max(x, bound));
            EXPECT_EQ(math::at_most(x, bound), std::min(x, bound));
        }
        EXPECT_FLOAT_EQ(math::exp2(x), std::exp2(std::clamp(x, -125.0F, 127.0F)));
    }
}

TEST(Random, RowsAreRandom123sWordsOnEveryInstructionSet) {
    const TrialRandom trial{0xfedcba9876543210, 0xab12345678};
    const auto address_of = [](int i) { return Address{-7 * i, 1'000'003 * i}; };
    for (const auto target : hwy::SupportedAndGeneratedTargets()) {
        hwy::SetSupportedTargetsForTest(target);
        for (const int count : {0, 1, 17, 64, 131}) {
            std::vector<RandomWords> drawn(count);
            CpuTeam::draw(count, trial, 5, address_of, [&](int i, RandomWords words) { drawn[i] = words; });
            for (int i = 0; i < count; ++i) {
                const RandomWords words = trial.words(5, address_of(i).entity, address_of(i).draw);
                ASSERT_EQ(std::tie(drawn[i].a, drawn[i].b, drawn[i].c, drawn[i].d),
                          std::tie(words.a, words.b, words.c, words.d))
                    << hwy::TargetName(target);
            }
        }
    }
    hwy::SetSupportedTargetsForTest(0);
}

TEST(Math, AnglesKeepTheirStatedBounds) {
    for (int step = -200'000; step <= 200'000; ++step) {
        const float turns = static_cast<float>(step) * 1.37e-5F;
        const float run = std::exp(8 * turns);
        ASSERT_NEAR(math::sincos_turns(turns).sin, std::sin(2 * std::numbers::pi * turns), 1.5e-7);
        ASSERT_NEAR(math::sincos_turns(turns).cos, std::cos(2 * std::numbers::pi * turns), 1.5e-7);
        ASSERT_NEAR(math::elevation(1, run), std::atan2(1.0, run), 2.5e-7);
    }
}

TEST(Math, IsExactWhereTiesDependOnIt) {
    EXPECT_EQ(math::exp2(-0.0F), 1);
    EXPECT_EQ(math::exp2(10), 1024);
    EXPECT_EQ(math::log2(8), 3);
    EXPECT_EQ(math::log2_1p(0), 0);
    EXPECT_EQ(math::exp2(-INFINITY), 0x1p-125F);
}

TEST(Math, TheDoubleLogarithmKeepsItsBound) {
    for (int step = -60'000; step < 60'000; ++step) {
        const double x = std::exp(step * 1e-3);
        const long double truth = std::log1p(static_cast<long double>(x)) / std::numbers::ln2_v<long double>;
        ASSERT_LE(std::abs(double_math::log2_1p(x) - truth), 4 * std::ldexp(1.0, std::ilogb(truth) - 52)) << x;
    }
}

TEST(Math, PowerRatiosAreRoundedFromTheTrueOnes) {
    for (int hundredths = -30'000; hundredths <= 30'000; ++hundredths) {
        const double decibels = hundredths / 100.0;
        ASSERT_EQ(double_math::power_ratio(decibels), static_cast<float>(std::pow(10.0L, decibels / 10.0L)))
            << decibels;
    }
}

// The known answers that Random123 publishes for Philox4x32-10.
TEST(Random, PhiloxGivesThePublishedVectors) {
    const auto words = [](RandomWords counter, u64 key) {
        const RandomWords out = philox(counter, key);
        return std::array{out.a, out.b, out.c, out.d};
    };
    using Words = std::array<u32, 4>;
    EXPECT_EQ(words({0, 0, 0, 0}, 0), (Words{0x6627e8d5, 0xe169c58d, 0xbc57ac4c, 0x9b00dbd8}));
    EXPECT_EQ(words({~0U, ~0U, ~0U, ~0U}, ~u64{0}), (Words{0x408f276d, 0x41c83b0e, 0xa20bc7c6, 0x6d5451fd}));
    EXPECT_EQ(words({0x243f6a88, 0x85a308d3, 0x13198a2e, 0x03707344}, 0x299f31d0a4093822),
              (Words{0xd16cfe09, 0x94fdcceb, 0x5001e420, 0x24126ea1}));
}

TEST(Random, UniformNumbersNeverReachTheirEnds) {
    EXPECT_EQ(uniform(0), 0x1p-24F);
    EXPECT_EQ(uniform(~0U), 1 - 0x1p-24F);
    EXPECT_EQ(uniform(~0U, Interval<int>{3, 6}), 6);
    EXPECT_EQ(uniform(12345, Interval<float>{0.1F, 0.1F}), 0.1F);
}

TEST(Random, ATrialHasFortyBitsApartFromThePurpose) {
    EXPECT_NE((TrialRandom{1, u64{1} << 39U}.words(0, 0).a), (TrialRandom{1, 0}.words(0, 0).a));
    EXPECT_NE((TrialRandom{1, u64{1} << 32U}.words(0, 0).a), (TrialRandom{1, 0}.words(1, 0).a));
}

TEST(Physics, MatchesValuesWorkedByHand) {
    EXPECT_NEAR(propulsion::power_w(0), 168.49, 1e-4);
    EXPECT_EQ(mirrored(-30, 100), 30);
    EXPECT_EQ(mirrored(330, 100), 70);
    const double slope = (propulsion::power_w(10.1F) - propulsion::power_w(9.9F)) / 4;
    EXPECT_NEAR(propulsion::drag_slope(10) - propulsion::lift_slope(10), slope, 1e-4);
}

}  // namespace
}  // namespace skybid
