#include <gmock/gmock.h>

#include <boost/math/distributions/gamma.hpp>
#include <boost/math/distributions/non_central_chi_squared.hpp>
#include <boost/math/special_functions/expint.hpp>

#include "host/base/json.hpp"
#include "host/radio/radio.hpp"
#include "kernels/core/cpu_team.hpp"
#include "tests/support/experiments.hpp"
#include "tests/support/sandbox.hpp"
#include "tests/support/to_reference.hpp"

namespace skybid::test {
namespace {

double chance_of_sight(const ChannelLaw& law, float ground_m) {
    double found = 0;
    law.with_sight([&](auto chance) { found = chance(ground_m); });
    return found;
}

TEST(Channels, CoverageIsWidestAtAlHouranisPublishedAngles) {
    for (const auto& [channel, published] :
         {std::pair(Channel::suburban, 20.34), std::pair(Channel::urban, 42.44), std::pair(Channel::dense_urban, 54.62),
          std::pair(Channel::high_rise, 75.52)}) {
        // At a fixed angle the loss grows by 20 dB a decade, so the least loss at 1 km on the ground gives the widest
        // disc.
        const auto loss_db = [&, own = channel](double degrees) {
            const ChannelLaw law = Radio{own}.law(1000 * std::tan(degrees * std::numbers::pi / 180), 2);
            const double sight = chance_of_sight(law, 1000);
            return sight * law.loss_db(1e6).clear + (1 - sight) * law.loss_db(1e6).blocked;
        };
        double best = 1;
        for (int step = 20; step < 1780; ++step) {
            best = loss_db(step / 20.0) < loss_db(best) ? step / 20.0 : best;
        }
        EXPECT_NEAR(best, published, 0.1);
    }
}

TEST(Channels, The3gppLawsGiveTheTabulatedValues) {
    for (const auto& [channel, height, sight, clear, blocked] :
         {std::tuple(Channel::rma_av, 30, 0.9833, 95.79, 99.80), std::tuple(Channel::uma_av, 50, 0.8887, 93.41, 113.04),
          std::tuple(Channel::umi_av, 50, 0.3789, 94.71, 120.21)}) {
        const ChannelLaw law = Radio{channel}.law(height, 2);
        EXPECT_NEAR(chance_of_sight(law, 500), sight, 1e-4);
        EXPECT_NEAR(law.loss_db(500 * 500).clear, clear, 0.006);
        EXPECT_NEAR(law.loss_db(500 * 500).blocked, blocked, 0.006);
    }
    EXPECT_NEAR(Radio{Channel::free_space}.law(1000, 1).loss_db(0).clear, 92.45, 0.006);  // Friis, at 1 km and 1 GHz.
}

constexpr int link_count = 200'000;

/// Sorted.
std::vector<float> fading_powers(const FadingLaw& law) {
    std::vector<float> powers(link_count);
    CpuTeam team;
    law.draw(team, link_count, {1, 0}, EachEntity{}, powers.data());
    std::sort(powers.begin(), powers.end());
    return powers;
}

template <class Cdf>
void expect_distribution(const FadingLaw& law, Cdf cdf) {
    const std::vector<float> powers = fading_powers(law);
    for (int place = 500; place < link_count; place += 500) {
        // Kolmogorov's bound at the level 0.001.
        ASSERT_NEAR(cdf(powers[place]), static_cast<double>(place) / link_count, 1.95 / std::sqrt(link_count));
    }
    EXPECT_NEAR(std::accumulate(powers.begin(), powers.end(), 0.0) / link_count, 1, 0.012);
    const double outages = link_count * cdf(0.1);
    EXPECT_NEAR(std::lower_bound(powers.begin(), powers.end(), 0.1F) - powers.begin(), outages,
                4 * std::sqrt(outages) + 1);
}

TEST(Fading, EachLawHasItsDistributionAndOutage) {
    expect_distribution({FadingLaw::Kind::rayleigh}, [](double x) { return 1 - std::exp(-x); });
    for (const float k : {0.5F, 4.0F, 100.0F}) {
        expect_distribution({FadingLaw::Kind::rician, k}, [&](double x) {
            return cdf(boost::math::non_central_chi_squared(2, 2 * k), 2 * (k + 1) * x);
        });
    }
    for (const float m : {0.5F, 1.0F, 2.7F, 100.0F}) {
        expect_distribution({FadingLaw::Kind::nakagami, 0, m},
                            [&](double x) { return cdf(boost::math::gamma_distribution<>(m, 1 / m), x); });
    }
}

/// In nats, for a whole shape m at a mean SNR of 10, by exponential integrals.
double nakagami_rate(int m) {
    double sum = 0;
    for (int k = 1; k <= m; ++k) {
        sum += boost::math::expint(k, m / 10.0);
    }
    return std::exp(m / 10.0) * sum;
}

TEST(Fading, EachLawHasItsErgodicRate) {
    const auto rate = [](const FadingLaw& law) {
        const std::vector<float> powers = fading_powers(law);
        return std::accumulate(powers.begin(), powers.end(), 0.0,
                               [](double sum, float power) { return sum + std::log1p(10 * power) / link_count; });
    };
    EXPECT_NEAR(rate({FadingLaw::Kind::rayleigh}), nakagami_rate(1), 0.008);
    EXPECT_NEAR(rate({FadingLaw::Kind::nakagami, 0, 3}), nakagami_rate(3), 0.005);
    // A Rician power is a Poisson mixture of gamma laws of whole shapes, here with K = 3.
    double rician = 0;
    double weight = std::exp(-3.0);
    double gamma_rate = 0;
    for (int shape = 1; shape < 40; weight *= 3.0 / shape++) {
        gamma_rate += std::exp(0.4) * boost::math::expint(shape, 0.4);
        rician += weight * gamma_rate;
    }
    EXPECT_NEAR(rate({FadingLaw::Kind::rician, 3}), rician, 0.006);
}

TEST(Channels, EveryModelAgreesWithItsReference) {
    for (const std::string radio :
         {"fading = 'rayleigh'", "channel = 'free_space'", "channel = 'suburban'",
          "channel = 'urban', fading = 'rician'", "channel = 'dense_urban', shadowing = 'none'",
          "channel = 'high_rise', fading = 'none'", "channel = 'rma_av', shadowing = 'standard'",
          "channel = 'uma_av', shadowing = 'standard'",
          "channel = 'umi_av', fading = 'nakagami', shadowing = 'standard'"}) {
        SCOPED_TRACE(radio);
        EXPECT_EQ(disagreements(scenario_of("double_auction", radio), 10, solve_by_reference, 1e-3), 0);
        EXPECT_LE(disagreements(scenario_of("stackelberg", "pricing = 'exact', users = 12, " + radio), 10,
                                solve_by_reference, 1e-3),
                  1);
        EXPECT_LE(disagreements(scenario_of("bargaining", "slots = 40, area_m = 60, " + radio, "tjcct"), 10,
                                solve_by_reference, 1e-3),
                  1);
    }
}

TEST(Channels, SightAndShadowingAreUniformAndNormal) {
    const Node file = sample(
        scenario_of("double_auction", "uavs = 100, servers = 100, channel = 'umi_av', shadowing = 'standard'"), 0);
    Moments sight;
    Moments shadowing;
    for (const Node& uav : file.at("market").at("uavs").items()) {
        for (int server = 0; server < 100; ++server) {
            sight.merge({1, uav.at("sight_draws").items()[server].number()});
            shadowing.merge({1, uav.at("shadowing_draws").items()[server].number()});
        }
    }
    EXPECT_NEAR(sight.average(), 0.5, 0.012);
    EXPECT_NEAR(sight.deviation(), std::sqrt(1.0 / 12), 0.006);
    EXPECT_NEAR(shadowing.average(), 0, 0.04);
    EXPECT_NEAR(shadowing.deviation(), 1, 0.03);
}

TEST(Channels, ALinkKeepsItsDrawsAsTheMarketGrows) {
    const auto draw = [](const std::string& sizes) {
        return sample(scenario_of("double_auction", "fading = 'nakagami', " + sizes), 3)
            .at("market")
            .at("uavs")
            .items()[4]
            .at("fading_draws")
            .items()[2];
    };
    EXPECT_EQ(draw("uavs = 5, servers = 3"), draw("uavs = 9, servers = 49"));
}

TEST(Channels, FreeSpaceIsAReferenceGainToThePlanner) {
    const auto energy_j = [](const std::string& radio) {
        return Means(scenario_of("mission_planning", "uavs = 1, areas = 1, " + radio, "joint"), 4)
            .of("joint", "device_energy_j")
            .average();
    };
    EXPECT_NEAR(energy_j("channel = 'free_space'"), energy_j("reference_gain_db = -38.46838"), 1e-3);
}

TEST(Channels, WhatCannotBeHonouredIsRefusedWithTheReason) {
    const Sandbox box;
    box.must("skybid sample double_auction > plain.json");
    for (const auto& [command, reason] : std::map<std::string, std::string>{
             {"run mission_planning --sweep fading=none,rician", "known in advance"},
             {"run mission_planning --set channel=urban", "square of distance"},
             {"run stackelberg --set channel=urban --set shadowing=standard", "channel = urban gives none"},
             {"solve plain.json --set fading=rayleigh", "has no fading_draws"}}) {
        const Finished finished = box.shell("skybid " + command);
        EXPECT_EQ(finished.status, 2);
        EXPECT_THAT(finished.err, testing::HasSubstr(reason));
    }
    EXPECT_THAT(box.shell("skybid run stackelberg --trials 2 --set channel=uma_av --set altitude_m=400").err,
                testing::AllOf(testing::HasSubstr("from 22.5 to 300 m"), testing::HasSubstr("mast of 25 m")));
}

}  // namespace
}  // namespace skybid::test
