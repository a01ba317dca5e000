#pragma once

#include "kernels/core/scratch.hpp"
#include "kernels/double_auction/market.hpp"
#include "kernels/physics/geometry.hpp"

namespace skybid::double_auction {

enum class Purpose : u32 { arrivals, uav, server, centre, consensus };

struct SideLaw {
    float type_probability;
    Interval<float> price;
};

struct DrawMarkets {
    static constexpr const char* name = "draw_markets";

    Markets markets;
    BatchRandom random;
    SideLaw uav_law;
    SideLaw server_law;
    float radius_m;
    /// With Poisson arrivals, entry n is 2^32 P(count <= n), rounded down, for n below the capacity. Else null.
    const u32* arrival_thresholds;
    /// With real sites, each community's radius; the servers' positions are then already in place. Else null.
    const float* site_radius_m;

    template <class Team>
    SKYBID_HD void operator()(Team& team, int community) const {
        const TrialRandom trial = random[community];
        int uav_count = markets.uavs.capacity;
        if (arrival_thresholds != nullptr) {
            const u32 word = trial.words(Purpose::arrivals, 0).a;
            uav_count =
                team.least(uav_count, uav_count, [&](int n) { return word < arrival_thresholds[n] ? n : uav_count; });
        }
        team.once([&] {
            markets.uav_counts[community] = uav_count;
            markets.consensus_seeds[community] = trial.words(Purpose::consensus, 0).a;
        });

        const bool real_sites = site_radius_m != nullptr;
        const float disc_m = real_sites ? site_radius_m[community] : radius_m;
        const Players servers = markets.servers[community];
        draw_side(team, trial, Purpose::uav, markets.uavs[community], uav_count, uav_law, disc_m);
        Players drawn = servers;
        if (real_sites) {
            const Discarded unused = team.scratch_for(*this);
            drawn.x_m = unused.x_m;
            drawn.y_m = unused.y_m;
        }
        draw_side(team, trial, Purpose::server, drawn, servers.capacity, server_law, disc_m);
    }

    struct Discarded {
        float* x_m;
        float* y_m;
    };

    SKYBID_HD Discarded carve(Scratch& scratch) const {
        const int count = site_radius_m != nullptr ? markets.servers.capacity : 0;
        return {scratch.take<float>(count), scratch.take<float>(count)};
    }

  private:
    template <class Team>
    SKYBID_HD void draw_side(Team& team, TrialRandom trial, Purpose purpose, Players side, int count, SideLaw law,
                             float disc_m) const {
        const u32 all_types = ~0U >> static_cast<u32>(max_task_types - markets.task_types);
        const auto has = [&](u32 word, u32 bit) { return uniform(word) < law.type_probability ? bit : 0U; };
        team.draw(count, trial, purpose, EachEntity{}, [&](int i, RandomWords words) {
            const Vec2 position = uniform_on_disc(words.a, words.b, disc_m);
            side.x_m[i] = position.x;
            side.y_m[i] = position.y;
            side.price[i] = uniform(words.c, law.price);
            side.types[i] = 0;
        });
        for (int first = 0; first < markets.task_types; first += 4) {
            team.draw(count, trial, purpose, EachEntity{1 + first / 4}, [&](int i, RandomWords words) {
                const u32 four = has(words.a, 1) | has(words.b, 2) | has(words.c, 4) | has(words.d, 8);
                side.types[i] |= (four << static_cast<u32>(first)) & all_types;
            });
        }
    }
};

}  // namespace skybid::double_auction
