#pragma once

#include "kernels/stackelberg/community.hpp"

namespace skybid::stackelberg {

enum class Purpose : u32 { uav, user, seeds, centre };

struct Laws {
    float area_side_m;
    Interval<float> bandwidth_mhz;
    Interval<float> compute_ghz;
    Interval<float> task_mbit;
    Interval<float> cycles_per_bit;
    Interval<float> upload_deadline_s;
    Interval<float> compute_deadline_s;
    Interval<float> upload_value_coins;
    Interval<float> compute_value_coins;
};

struct DrawMarkets {
    static constexpr const char* name = "draw_markets";

    BatchRandom random;
    Laws laws;
    Community markets;
    bool has_sites;  ///< The users' positions are already in place.

    template <class Team>
    SKYBID_HD void operator()(Team& team, int community) const {
        const TrialRandom trial = random[community];
        const Community market = markets[community];
        team.once([&] {
            const RandomWords seeds = trial.words(Purpose::seeds, 0);
            *market.genetic_seed = seeds.a;
            *market.consensus_seed = seeds.b;
        });
        const auto position = [&](RandomWords words) {
            return laws.area_side_m * Vec2{uniform(words.a), uniform(words.b)};
        };
        team.for_each(market.sizes.uavs, [&](int j) {
            const RandomWords words = trial.words(Purpose::uav, j);
            market.uavs[j] = {position(words), uniform(words.c, laws.bandwidth_mhz), uniform(words.d, laws.compute_ghz),
                              uniform(trial.words(Purpose::uav, j, 1).a)};
        });
        team.for_each(market.sizes.users, [&](int i) {
            const RandomWords first = trial.words(Purpose::user, i);
            const RandomWords second = trial.words(Purpose::user, i, 1);
            market.users[i] = {has_sites ? market.users[i].position : position(first),
                               uniform(first.c, laws.task_mbit),
                               uniform(first.d, laws.cycles_per_bit),
                               uniform(second.a, laws.upload_deadline_s),
                               uniform(second.b, laws.compute_deadline_s),
                               uniform(second.c, laws.upload_value_coins),
                               uniform(second.d, laws.compute_value_coins)};
        });
    }
};

}  // namespace skybid::stackelberg
