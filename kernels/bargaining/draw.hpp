#pragma once

#include "kernels/bargaining/fading.hpp"
#include "kernels/core/scratch.hpp"
#include "kernels/physics/mobility.hpp"

namespace skybid::bargaining {

struct Laws {
    float area_m;
    float task_probability;
    Interval<float> task_size_mbit;
    Interval<float> task_cycles_per_bit;
    Interval<float> deadline_s;
    Interval<float> user_cpu_ghz;
    Interval<float> user_power_dbm;
    Interval<float> user_mean_speed_mps;
    float user_speed_deviation_mps;
    float mobility_memory;
    Interval<float> station_cpu_ghz;
    Interval<int> station_cores;
    Interval<float> uav_cpu_ghz;
    Interval<int> uav_cores;
};

/// Servers, users and their paths.
struct DrawPlayers {
    static constexpr const char* name = "draw_players";

    Community markets;
    BatchRandom random;
    Laws laws;
    float epoch_s;
    bool traced;  ///< The paths are already in place.

    struct Work {
        Vec2* unbounded;
        Vec2* velocity;
        Vec2* mean_velocity;
    };

    SKYBID_HD Work carve(Scratch& s) const {
        return {s.take<Vec2>(markets.users), s.take<Vec2>(markets.users), s.take<Vec2>(markets.users)};
    }

    template <class Team>
    SKYBID_HD void operator()(Team& team, int index) const {
        const Community market = markets[index];
        const TrialRandom trial = random[index];
        const Work work = team.scratch_for(*this);
        team.spread(market.servers, [&](int j) { market.server[j] = server(j, trial.words(Purpose::server, j)); });
        team.for_each(market.users, [&](int i) {
            const RandomWords own = trial.words(Purpose::user, i);
            const RandomWords motion = trial.words(Purpose::motion, i);
            market.user[i] = {uniform(own.a, laws.user_cpu_ghz), uniform(own.b, laws.user_power_dbm)};
            work.unbounded[i] = laws.area_m * Vec2{uniform(own.c), uniform(own.d)};
            const Vec2 mean = random_heading(motion.c, uniform(motion.d, laws.user_mean_speed_mps));
            work.mean_velocity[i] = {mean.x, mean.y};
            work.velocity[i] = mean + laws.user_speed_deviation_mps * standard_normal(motion.a, motion.b);
        });
        for (int epoch = 0; epoch < market.epochs && !traced; ++epoch) {
            Vec2* path = row(market.paths, epoch, market.users);
            team.draw(market.users, trial, Purpose::motion, EachEntity{1 + epoch}, [&](int i, RandomWords noise) {
                path[i] = {mirrored(work.unbounded[i].x, laws.area_m), mirrored(work.unbounded[i].y, laws.area_m)};
                work.unbounded[i] = work.unbounded[i] + epoch_s * work.velocity[i];
                work.velocity[i] =
                    gauss_markov_step(work.velocity[i], work.mean_velocity[i], laws.user_speed_deviation_mps,
                                      laws.mobility_memory, standard_normal(noise.a, noise.b));
            });
        }
    }

  private:
    /// UAVs cross the square in pairs, from opposite sides.
    [[nodiscard]] SKYBID_HD Server server(int j, RandomWords words) const {
        if (j == 0) {
            const Vec2 centre{laws.area_m / 2, laws.area_m / 2};
            return {centre, centre, uniform(words.a, laws.station_cpu_ghz), uniform(words.b, laws.station_cores)};
        }
        const int lane = (j - 1) / 2;
        const int lanes = markets.servers / 2;
        const float y = laws.area_m * static_cast<float>(lane) / static_cast<float>(lanes);
        const float x = j % 2 == 1 ? 0 : laws.area_m;
        return {{x, y}, {laws.area_m - x, y}, uniform(words.a, laws.uav_cpu_ghz), uniform(words.b, laws.uav_cores)};
    }
};

/// Arrivals, and each task's sizes and fading. A task's draws are addressed by its user and slot.
struct DrawTasks {
    static constexpr const char* name = "draw_tasks";
    static constexpr int overflowed = -1;

    Community markets;
    BatchRandom random;
    Laws laws;
    LinkLaws links;

    struct Work {
        float* chance;  ///< For four slots.
        int* user;      ///< For each task.
        int* slot;
    };

    SKYBID_HD Work carve(Scratch& s) const {
        return {s.take<float>(4 * i64{markets.users}), s.take<int>(markets.task_capacity + markets.users),
                s.take<int>(markets.task_capacity + markets.users)};
    }

    template <class Team>
    SKYBID_HD void operator()(Team& team, int index) const {
        const Community market = markets[index];
        const TrialRandom trial = random[index];
        const Work work = team.scratch_for(*this);
        const int count = draw_arrivals(team, work, market, trial);
        team.once([&] { market.first_task[market.slots] = count; });
        for (int server = 0; server < market.servers; ++server) {
            links.draw(team, trial, market, server, count, [&](int k) {
                return Address{server << 16 | work.user[k], work.slot[k]};
            });
        }
        // Through plain arrays, since a vector unit cannot store five fields in turn.
        auto* sizes = reinterpret_cast<float*>(market.tasks);
        const auto of_task = [&](int k) { return Address{work.user[k], work.slot[k]}; };
        team.draw(count, trial, Purpose::task, of_task, [&](int k, RandomWords words) {
            sizes[k] = uniform(words.a, laws.task_size_mbit);
            sizes[count + k] = uniform(words.b, laws.task_cycles_per_bit);
            sizes[2 * count + k] = uniform(words.c, laws.deadline_s);
        });
        team.spread(count, [&](int k) {
            market.requests[k] = {work.slot[k], work.user[k], sizes[k], sizes[count + k], sizes[2 * count + k]};
        });
    }

  private:
    template <class Team>
    SKYBID_HD int draw_arrivals(Team& team, Work work, const Community& market, TrialRandom trial) const {
        const int users = market.users;
        int count = 0;
        for (int slot = 0; slot < market.slots; ++slot) {
            team.draw(slot % 4 == 0 ? users : 0, trial, Purpose::arrival, EachEntity{slot / 4},
                      [&](int i, RandomWords words) {
                          work.chance[i] = uniform(words.a);
                          work.chance[users + i] = uniform(words.b);
                          work.chance[2 * users + i] = uniform(words.c);
                          work.chance[3 * users + i] = uniform(words.d);
                      });
            const float* chance = row(work.chance, slot % 4, users);
            const int arrivals =
                team.compact(users, work.user + count, [&](int i) { return chance[i] < laws.task_probability; });
            team.for_each(users, [&](int i) { work.slot[count + i] = slot; });
            team.once([&] { market.first_task[slot] = count; });
            count += arrivals;
            if (count > market.task_capacity) {
                return overflowed;
            }
        }
        return count;
    }
};

}  // namespace skybid::bargaining
