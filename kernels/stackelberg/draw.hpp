#pragma once

#include "kernels/stackelberg/market.hpp"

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
    int uav_count;
    int user_count;
    Uav* uavs;
    User* users;

    template <class Team>
    SKYBID_HD void operator()(Team& team, int community) const {
        const TrialRandom trial = random[community];
        Uav* own_uavs = row(uavs, community, uav_count);
        User* own_users = row(users, community, user_count);
        const auto position = [&](RandomWords words) {
            return laws.area_side_m * Vec2{uniform(words.a), uniform(words.b)};
        };
        team.for_each(uav_count, [&](int j) {
            const RandomWords words = trial.words(Purpose::uav, j);
            own_uavs[j] = {position(words), uniform(words.c, laws.bandwidth_mhz), uniform(words.d, laws.compute_ghz),
                           uniform(trial.words(Purpose::uav, j, 1).a)};
        });
        team.for_each(user_count, [&](int i) {
            const RandomWords first = trial.words(Purpose::user, i);
            const RandomWords second = trial.words(Purpose::user, i, 1);
            own_users[i] = {position(first),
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
