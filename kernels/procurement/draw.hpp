#pragma once

#include "kernels/core/scratch.hpp"
#include "kernels/procurement/market.hpp"

namespace skybid::procurement {

enum class Purpose : u32 { uav, cost, hotspot, rider, place, task, trace, seat };
enum class CostDistribution { uniform, normal, exponential };

struct Laws {
    Vec2 area_m;
    float active_share;
    Interval<float> task_mbit;
    int hotspots;
    float hotspot_share;
    float hotspot_spread_m;
    Interval<float> user_speed_m_per_s;
    float departure_probability;
    Interval<float> battery_wh;
    Interval<float> cost_coins_per_mbit;
    CostDistribution cost_distribution;
};

struct DrawMarkets {
    static constexpr const char* name = "draw_markets";

    Markets markets;
    BatchRandom random;
    Laws laws;
    float slot_s;
    /// From a trace: each user's position in each slot, with a negative x for an empty seat. Else null.
    const Vec2* traced;

    struct Work {
        Vec2* hotspots;
        Vec2* position;
        Vec2* goal;
        float* stride_m;
        float* size_mbit;  ///< 0 for a user who is not active.
        int* resting;
        int* active;
    };

    SKYBID_HD Work carve(Scratch& s) const {
        const int users = markets.task_capacity;
        return {s.take<Vec2>(laws.hotspots + 1),
                s.take<Vec2>(users),
                s.take<Vec2>(users),
                s.take<float>(users),
                s.take<float>(users),
                s.take<int>(users),
                s.take<int>(users)};
    }

    template <class Team>
    SKYBID_HD void operator()(Team& team, int community) const {
        const Work work = team.scratch_for(*this);
        const TrialRandom trial = random[community];
        const int users = markets.task_capacity;
        draw_uavs(team, trial, community);
        start_riders(team, work, trial);
        for (int slot = 0; slot < markets.slots; ++slot) {
            const Vec2* position =
                traced != nullptr ? row(traced, markets.slot_index(community, slot), users) : work.position;
            team.draw(users, trial, Purpose::task, EachEntity{slot}, [&](int user, RandomWords words) {
                work.size_mbit[user] = uniform(words.a) < laws.active_share ? uniform(words.b, laws.task_mbit) : 0;
                work.resting[user] &= uniform(words.c) < laws.departure_probability ? 1 : 0;
            });
            const int count = team.compact(
                users, work.active, [&](int user) { return min(work.size_mbit[user], position[user].x + 1) > 0; });
            const Tasks tasks = markets.tasks(community, slot);
            team.for_each(count, [&](int task) {
                const int user = tasks.user[task] = work.active[task];
                tasks.x_m[task] = rounded(position[user].x);
                tasks.y_m[task] = rounded(position[user].y);
                tasks.size_mbit[task] = work.size_mbit[user];
            });
            team.once([&] { markets.task_counts[markets.slot_index(community, slot)] = count; });
            if (traced == nullptr && slot + 1 < markets.slots) {
                ride(team, work, trial, slot);
            }
        }
    }

  private:
    SKYBID_HD static float rounded(float metres) { return math::floor(metres + 0.5F); }
    [[nodiscard]] SKYBID_HD Vec2 anywhere(u32 a, u32 b) const {
        return {laws.area_m.x * uniform(a), laws.area_m.y * uniform(b)};
    }

    [[nodiscard]] SKYBID_HD Vec2 place(Work work, TrialRandom trial, int user, int visit) const {
        const RandomWords words = trial.words(Purpose::place, user, visit);
        if (laws.hotspots == 0 || uniform(words.a) >= laws.hotspot_share) {
            return anywhere(words.c, words.d);
        }
        const Vec2 near = work.hotspots[uniform_index(words.b, laws.hotspots)] +
                          laws.hotspot_spread_m * standard_normal(words.c, words.d);
        return {clamp(near.x, 0.0F, laws.area_m.x), clamp(near.y, 0.0F, laws.area_m.y)};
    }

    template <class Team>
    SKYBID_HD void draw_uavs(Team& team, TrialRandom trial, int community) const {
        team.for_each(markets.uavs, [&](int uav) {
            const RandomWords words = trial.words(Purpose::uav, uav);
            const Vec2 start = anywhere(words.a, words.b);
            row(markets.uav_starts, community, markets.uavs)[uav] = {rounded(start.x), rounded(start.y)};
            row(markets.battery_wh, community, markets.uavs)[uav] = uniform(words.c, laws.battery_wh);
        });
        const Interval<float> range = laws.cost_coins_per_mbit;
        const auto draw_costs = [&](auto cost_of) {
            for (int slot = 0; slot < markets.slots; ++slot) {
                float* costs = markets.costs(community, slot);
                team.draw(markets.uavs, trial, Purpose::cost, EachEntity{slot},
                          [&](int uav, RandomWords words) { costs[uav] = cost_of(words); });
            }
        };
        constexpr float least_cost = 0.01F;
        if (laws.cost_distribution == CostDistribution::uniform) {
            draw_costs([&](RandomWords words) { return uniform(words.a, range); });
        } else if (laws.cost_distribution == CostDistribution::normal) {
            draw_costs([&](RandomWords words) {
                return max(
                    0.5F * (range.low + range.high + (range.high - range.low) * standard_normal(words.a, words.b).x),
                    least_cost);
            });
        } else {
            draw_costs([&](RandomWords words) { return max(-range.high * math::log(uniform(words.a)), least_cost); });
        }
    }

    template <class Team>
    SKYBID_HD void start_riders(Team& team, Work work, TrialRandom trial) const {
        team.for_each(laws.hotspots, [&](int spot) {
            const RandomWords words = trial.words(Purpose::hotspot, spot);
            work.hotspots[spot] = anywhere(words.a, words.b);
        });
        team.spread(markets.task_capacity, [&](int user) {
            const RandomWords words = trial.words(Purpose::rider, user);
            const Vec2 origin = place(work, trial, user, 0);
            work.goal[user] = place(work, trial, user, 1);
            work.position[user] = origin + uniform(words.a) * (work.goal[user] - origin);
            work.stride_m[user] = slot_s * uniform(words.b, laws.user_speed_m_per_s);
            work.resting[user] = 0;
        });
    }

    /// On entry, `resting` marks only those who rest and have drawn to depart.
    template <class Team>
    SKYBID_HD void ride(Team& team, Work work, TrialRandom trial, int slot) const {
        const int departing =
            team.compact(markets.task_capacity, work.active, [&](int user) { return work.resting[user] != 0; });
        team.spread(departing,
                    [&](int i) { work.goal[work.active[i]] = place(work, trial, work.active[i], 2 + slot); });
        team.for_each(markets.task_capacity, [&](int user) {
            const Vec2 goal = work.goal[user];
            const Vec2 way = goal - work.position[user];
            const float distance = length(way);
            const Vec2 moved = work.position[user] + (work.stride_m[user] / max(distance, 1e-20F)) * way;
            const bool arrives = distance <= work.stride_m[user];
            work.position[user] = {arrives ? goal.x : moved.x, arrives ? goal.y : moved.y};
            work.resting[user] = arrives ? 1 : 0;
        });
    }
};

}  // namespace skybid::procurement
