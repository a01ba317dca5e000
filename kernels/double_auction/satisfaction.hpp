#pragma once

#include "kernels/core/scratch.hpp"
#include "kernels/double_auction/market.hpp"
#include "kernels/physics/links.hpp"

namespace skybid::double_auction {

/// For each link of a community, whose number it returns.
template <class Team>
SKYBID_HD int find_squared_distances(Team& team, const Markets& markets, int community, float height_m, float* links) {
    const Players uavs = markets.uavs[community];
    const Players servers = markets.servers[community];
    const int uav_count = markets.uav_counts[community];
    team.for_each(uav_count, servers.capacity, [&](int v, int e) {
        const Vec2 ground{uavs.x_m[v] - servers.x_m[e], uavs.y_m[v] - servers.y_m[e]};
        links[v * servers.capacity + e] = squared_length(ground) + square(height_m);
    });
    return uav_count * servers.capacity;
}

/// Eq. (1): received power over noise on each link, stored at [uav * servers + server].
struct ChannelGains {
    static constexpr const char* name = "channel_gains";

    Markets markets;
    float altitude_m;
    float snr_at_1m;
    float path_loss_exponent;
    float* gains;

    template <class Team>
    SKYBID_HD void operator()(Team& team, int community) const {
        float* gain = row(gains, community, markets.link_capacity());
        team.for_each(find_squared_distances(team, markets, community, altitude_m, gain),
                      [&](int link) { gain[link] = power_law_snr(snr_at_1m, path_loss_exponent, gain[link]); });
    }
};

/// The same under a standard channel, or with fading.
struct DrawnGains {
    static constexpr const char* name = "drawn_gains";

    Markets markets;
    ChannelLaw law;
    LinkDraws draws;
    float* gains;

    template <class Team>
    SKYBID_HD void operator()(Team& team, int community) const {
        float* gain = row(gains, community, markets.link_capacity());
        draws[community].find_gains(team, law, find_squared_distances(team, markets, community, 0, gain), gain);
    }
};

/// A task's satisfaction decays by 2^-(per_efficiency / spectral efficiency + offset), once that exponent is positive.
struct Lateness {
    float per_efficiency;
    float offset;
};

/// Eqs. (2) to (7): turns each link's gain, in place, into the UAV's value of one task at that server.
struct Satisfaction {
    static constexpr const char* name = "satisfaction";

    Markets markets;
    float interference_factor;
    const Lateness* lateness;  ///< For each task type.
    float* links;

    /// All for each link.
    struct Work {
        float* before;
        float* after;
        float* slowness;  ///< 1 / spectral efficiency, in the place of `before`,
        float* decay;     ///< and this in that of `after`.
        u32* tasks;       ///< Each link's UAV's, so that the costly loops run over all links with full lanes.
    };

    SKYBID_HD Work carve(Scratch& scratch) const {
        auto* first = scratch.take<float>(markets.link_capacity());
        auto* second = scratch.take<float>(markets.link_capacity());
        return {first, second, first, second, scratch.take<u32>(markets.link_capacity())};
    }

    template <class Team>
    SKYBID_HD void operator()(Team& team, int community) const {
        const Work work = team.scratch_for(*this);
        const int uavs = markets.uav_counts[community];
        const int servers = markets.servers.capacity;
        const u32* tasks = markets.uavs[community].types;
        float* link = row(links, community, markets.link_capacity());

        sum_other_gains(team, work, link, tasks, uavs, servers);
        team.for_each(uavs * servers,
                      [&](int i) { link[i] /= math::fma(interference_factor, work.before[i] + work.after[i], 1.0F); });
        team.for_each(uavs * servers, [&](int i) {
            work.slowness[i] = 1.0F / math::at_least(spectral_efficiency(link[i]), 1e-20F);
            link[i] = 0.0F;
        });
        for (int type = 0; type < markets.task_types; ++type) {
            add_type(team, work, link, uavs * servers, type);
        }
        const auto types = static_cast<float>(markets.task_types);
        team.for_each(uavs * servers, [&](int i) { link[i] /= types; });
    }

  private:
    /// In short loops, since one long chain of steps would leave a CPU's arithmetic units waiting.
    template <class Team>
    SKYBID_HD void add_type(Team& team, Work work, float* link, int count, int type) const {
        const Lateness late = lateness[type];
        const u32 bit = 1U << static_cast<u32>(type);
        float* decay = work.decay;
        team.for_each(count, [&](int i) {
            decay[i] = math::exp2(math::at_most(math::fma(-late.per_efficiency, work.slowness[i], -late.offset), 0.0F));
        });
        team.for_each(count, [&](int i) {
            // In this form a punctual task gives exactly 1, so true ties stay ties.
            const float satisfaction = math::fma(7.0F / 9.0F, decay[i] - 1.0F, 1.0F);
            link[i] += (work.tasks[i] & bit) != 0 ? satisfaction : 0.0F;
        });
    }

    /// A link's interference is the gains of the UAVs before it plus those after it: "total minus own" would cancel
    /// when one UAV is much nearer than the rest.
    template <class Team>
    SKYBID_HD static void sum_other_gains(Team& team, Work work, const float* gain, const u32* tasks, int uavs,
                                          int servers) {
        team.for_each(min(uavs, 1) * servers, [&](int e) {
            work.before[e] = work.after[(uavs - 1) * servers + e] = 0.0F;
            work.tasks[e] = tasks[0];
        });
        for (int v = 1; v < uavs; ++v) {
            const int down = v * servers;
            const int up = (uavs - v) * servers;
            const u32 own_tasks = tasks[v];
            team.for_each(servers, [&](int e) {
                work.before[down + e] = work.before[down - servers + e] + gain[down - servers + e];
                work.after[up - servers + e] = work.after[up + e] + gain[up + e];
                work.tasks[down + e] = own_tasks;
            });
        }
    }
};

/// The bids of `bda`: each UAV's values, marked up by its overbid.
struct InflateBids {
    static constexpr const char* name = "inflate_bids";

    Markets markets;
    const float* values;
    float* bids;

    template <class Team>
    SKYBID_HD void operator()(Team& team, int community) const {
        const int servers = markets.servers.capacity;
        const float* overbid = markets.uavs[community].price;
        const float* value = row(values, community, markets.link_capacity());
        float* bid = row(bids, community, markets.link_capacity());
        team.for_each(markets.uav_counts[community], servers,
                      [&](int v, int e) { bid[v * servers + e] = value[v * servers + e] * (1.0F + overbid[v]); });
    }
};

}  // namespace skybid::double_auction
