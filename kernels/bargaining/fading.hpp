#pragma once

#include "kernels/bargaining/market.hpp"
#include "kernels/physics/fading.hpp"

namespace skybid::bargaining {

/// The draws of each task's links. Each gets fading times shadowing for either state of sight.
struct LinkLaws {
    FadingLaw fading;
    BySight station_shadowing_db;
    BySight uav_shadowing_db;

    /// The paper's Nakagami shapes are 4 and 2 at the station, and 3 and 1 at a UAV.
    template <class Team, class AddressOf>
    SKYBID_HD void draw(Team& team, TrialRandom trial, const Community& market, int server, int count,
                        AddressOf of_link) const {
        float* los = row(market.los_fading, server, market.task_capacity);
        float* nlos = row(market.nlos_fading, server, market.task_capacity);
        const BySight deviation = server == 0 ? station_shadowing_db : uav_shadowing_db;
        if (market.has_sight_draws && server > 0) {
            float* sight = row(market.sight_draws, server - 1, market.task_capacity);
            team.draw(count, trial, LinkPurpose::sight, of_link,
                      [&](int k, RandomWords words) { sight[k] = uniform(words.a); });
        }
        if (fading.kind != FadingLaw::Kind::paper) {
            fading.draw(team, count, trial, of_link, los);
            team.for_each(count, [&](int k) { nlos[k] = los[k]; });
        } else if (server > 0) {
            team.draw(count, trial, Purpose::fading, of_link, [&](int k, RandomWords words) {
                los[k] = nakagami_power(uniform(words.a) * uniform(words.b) * uniform(words.c), 3);
                nlos[k] = nakagami_power(uniform(words.d), 1);
            });
        } else {
            team.draw(count, trial, Purpose::fading, of_link, [&](int k, RandomWords words) {
                los[k] = nakagami_power(uniform(words.a) * uniform(words.b) * uniform(words.c) * uniform(words.d), 4);
            });
            // One draw serves both the fading without sight and the shadowing.
            team.draw(count, trial, Purpose::shadowing, of_link, [&](int k, RandomWords words) {
                nlos[k] = nakagami_power(uniform(words.a) * uniform(words.b), 2);
                shade(deviation, words, los[k], nlos[k]);
            });
            return;
        }
        team.draw(deviation.blocked > 0 ? count : 0, trial, Purpose::shadowing, of_link,
                  [&](int k, RandomWords words) { shade(deviation, words, los[k], nlos[k]); });
    }

  private:
    SKYBID_HD static void shade(BySight deviation_db, RandomWords words, float& los, float& nlos) {
        const Vec2 shadow = standard_normal(words.c, words.d);
        los *= power_ratio(deviation_db.clear * shadow.x);
        nlos *= power_ratio(deviation_db.blocked * shadow.y);
    }
};

}  // namespace skybid::bargaining
