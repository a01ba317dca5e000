#pragma once

#include "kernels/bargaining/market.hpp"
#include "kernels/core/scratch.hpp"
#include "kernels/physics/channel.hpp"

namespace skybid::bargaining {

SKYBID_HD inline float upload_s(float size_mbit, float bandwidth_mhz, float snr) {
    return size_mbit / (bandwidth_mhz * math::at_least(spectral_efficiency(snr), 1e-20F));
}

struct Fading {
    float los;
    float nlos;
};

SKYBID_HD inline float station_snr(const Rules& rules, float snr_at_1m, Vec2 ground, Fading fading) {
    const float sight = ground_sight_probability(length(ground));
    const float log_distance = -0.5F * math::log2(squared_length(ground) + square(rules.station_height_m));
    return snr_at_1m * (sight * fading.los * math::exp2(rules.station_los_exponent * log_distance) +
                        (1 - sight) * fading.nlos * math::exp2(rules.station_nlos_exponent * log_distance));
}

/// A UAV link's gain, but for its distance.
SKYBID_HD inline float air_gain(const Rules& rules, Vec2 ground, Fading fading) {
    const float sight = air_sight_probability(rules.los_a, rules.los_b, rules.altitude_m, length(ground));
    return sight * fading.los + (1 - sight) * rules.uav_nlos_factor * fading.nlos;
}

/// `snr_at_1m` includes the `air_gain`.
SKYBID_HD inline float uav_snr(const Rules& rules, float snr_at_1m, Vec2 ground) {
    return power_law_snr(snr_at_1m, rules.uav_path_loss_exponent, squared_length(ground) + square(rules.altitude_m));
}

/// Calls body(gain). gain(ground) is the `air_gain` that a plan can expect, which knows no draw. A standard channel's
/// mean is taken as the paper's power law through the same point.
template <class Body>
SKYBID_HD void with_expected_gain(const Rules& rules, Body body) {
    if (!rules.has_standard_channel) {
        body([&](Vec2 ground) { return air_gain(rules, ground, {1, 1}); });
        return;
    }
    rules.channel.with_sight([&](auto chance) {
        body([&](Vec2 ground) {
            return rules.channel.mean_gain(chance(length(ground)), squared_length(ground)) / uav_snr(rules, 1, ground);
        });
    });
}

/// Works out, once for all schemes, what follows from each request and its user.
struct PrepareTasks {
    static constexpr const char* name = "prepare_tasks";

    Community markets;
    Rules rules;
    int window;   ///< In slots.
    int* crowds;  ///< For each community, the most tasks that arrive within one window; negative if some had no room.

    struct Work {
        float* snr_at_1m;  ///< For each user.
        float* power_w;
        float* delay_weight;  ///< For each task.
    };

    SKYBID_HD Work carve(Scratch& s) const {
        return {s.take<float>(markets.users), s.take<float>(markets.users), s.take<float>(markets.task_capacity)};
    }

    template <class Team>
    SKYBID_HD void operator()(Team& team, int index) const {
        const Community market = markets[index];
        const Work work = team.scratch_for(*this);
        const int crowd = team.greatest(market.slots - window + 1, 0, [&](int slot) {
            return market.first_task[slot + window] - market.first_task[slot];
        });
        team.once([&] { crowds[index] = market.task_count() < 0 ? market.task_count() : crowd; });
        const float free_space = square(0.299792458F / (4 * math::pi * rules.carrier_ghz));
        team.for_each(market.users, [&](int i) {
            work.snr_at_1m[i] = free_space * power_ratio(market.user[i].power_dbm - rules.noise_dbm);
            work.power_w[i] = power_ratio(market.user[i].power_dbm - 30);
        });
        team.spread(market.task_count(), [&](int k) { work.delay_weight[k] = market.requests[k].deadline_s; });
        team.for_each(market.task_count(),
                      [&](int k) { work.delay_weight[k] = rules.user_weight / math::log1p(work.delay_weight[k]); });
        team.spread(market.task_count(), [&](int k) {
            const Request request = market.requests[k];
            const float cpu_ghz = market.user[request.user].cpu_ghz;
            const float gigacycles = request.size_mbit * request.cycles_per_bit / 1000;
            const float energy_weight = (1 - rules.user_weight) / (rules.energy_budget_j_per_ghz * cpu_ghz);
            market.tasks[k] = {request.slot,
                               request.user,
                               request.deadline_s,
                               gigacycles,
                               work.delay_weight[k],
                               gigacycles / cpu_ghz,
                               energy_weight * rules.joules_per_ghz2_gigacycle * square(cpu_ghz) * gigacycles,
                               energy_weight * work.power_w[request.user],
                               request.size_mbit,
                               work.snr_at_1m[request.user]};
        });
    }
};

}  // namespace skybid::bargaining
