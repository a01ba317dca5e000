#pragma once

#include "kernels/core/scratch.hpp"
#include "kernels/double_auction/market.hpp"
#include "kernels/physics/channel.hpp"
#include "kernels/physics/geometry.hpp"

namespace skybid::double_auction {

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
        const Players uavs = markets.uavs[community];
        const Players servers = markets.servers[community];
        const int uav_count = markets.uav_counts[community];
        float* gain = row(gains, community, markets.link_capacity());
        team.for_each(uav_count, servers.capacity, [&](int v, int e) {
            const Vec2 ground{uavs.x_m[v] - servers.x_m[e], uavs.y_m[v] - servers.y_m[e]};
            gain[v * servers.capacity + e] = squared_length(ground) + square(altitude_m);
        });
        team.for_each(uav_count * servers.capacity,
                      [&](int link) { gain[link] = power_law_snr(snr_at_1m, path_loss_exponent, gain[link]); });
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

    struct Work {
        float* running;   ///< For each server.
        float* slowness;  ///< For each link: first its interference, then 1 / spectral efficiency.
        u32* tasks;       ///< Each link's UAV's, so that the costly loops run over all links with full lanes.
    };

    SKYBID_HD Work carve(Scratch& scratch) const {
        return {scratch.take<float>(markets.servers.capacity), scratch.take<float>(markets.link_capacity()),
                scratch.take<u32>(markets.link_capacity())};
    }

    template <class Team>
    SKYBID_HD void operator()(Team& team, int community) const {
        const Work work = team.scratch_for(*this);
        const int uavs = markets.uav_counts[community];
        const int servers = markets.servers.capacity;
        const u32* tasks = markets.uavs[community].types;
        float* link = row(links, community, markets.link_capacity());

        sum_other_gains(team, work, link, uavs, servers);
        team.for_each(uavs, servers, [&](int v, int e) { work.tasks[v * servers + e] = tasks[v]; });
        team.for_each(uavs * servers, [&](int i) {
            const float sinr = link[i] / math::fma(interference_factor, work.slowness[i], 1.0F);
            work.slowness[i] = 1.0F / max(spectral_efficiency(sinr), 1e-20F);
            link[i] = 0.0F;
        });
        for (int type = 0; type < markets.task_types; ++type) {
            const Lateness late = lateness[type];
            const u32 bit = 1U << static_cast<u32>(type);
            team.for_each(uavs * servers, [&](int i) {
                const float decay =
                    math::exp2(-max(math::fma(late.per_efficiency, work.slowness[i], late.offset), 0.0F));
                // In this form a punctual task gives exactly 1, so true ties stay ties.
                const float satisfaction = math::fma(7.0F / 9.0F, decay - 1.0F, 1.0F);
                link[i] += (work.tasks[i] & bit) != 0 ? satisfaction : 0.0F;
            });
        }
        const auto types = static_cast<float>(markets.task_types);
        team.for_each(uavs * servers, [&](int i) { link[i] /= types; });
    }

  private:
    /// As a prefix plus a suffix: "total minus own" cancels when one UAV is much nearer than the rest.
    template <class Team>
    SKYBID_HD static void sum_other_gains(Team& team, Work work, const float* gain, int uavs, int servers) {
        team.for_each(servers, [&](int e) { work.running[e] = 0.0F; });
        for (int first = 0; first < uavs * servers; first += servers) {
            team.for_each(servers, [&](int e) {
                work.slowness[first + e] = work.running[e];
                work.running[e] += gain[first + e];
            });
        }
        team.for_each(servers, [&](int e) { work.running[e] = 0.0F; });
        for (int first = (uavs - 1) * servers; first >= 0 && servers > 0; first -= servers) {
            team.for_each(servers, [&](int e) {
                work.slowness[first + e] += work.running[e];
                work.running[e] += gain[first + e];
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
