#pragma once

#include "kernels/bargaining/slot.hpp"

namespace skybid::bargaining {

/// Takes a group of trials through all their slots under one rule. One slot's few negotiations would leave most lanes
/// empty, so the group moves in lock-step and pools them; for the sequential steps, a lane is one trial.
template <class Host>
struct RunTrials {
    static constexpr const char* name = "run_trials";

    Community markets;
    Rules rules;
    Capacities capacities;
    Rule rule;
    int first_community;
    int end_community;
    int group_size;
    Totals* totals;   ///< For each community,
    SlotSums* slots;  ///< and for each of its slots.
    Host host;

    struct Work {
        Trial* trials;
        char* lists;
        int* ends;     ///< Running counts of rows, for each trial or for each of its UAVs.
        float* table;  ///< Serves links, negotiations and pulls in turn.
    };

    [[nodiscard]] SKYBID_HD int table_rows() const {
        return group_size * capacities.tasks * markets.servers + 24;
    }  // Not a power of two, or columns would share cache sets.

    [[nodiscard]] SKYBID_HD i64 list_bytes() const {
        Scratch sizes;
        Trial::carve(sizes, markets, capacities);
        return static_cast<i64>(sizes.used());
    }

    SKYBID_HD Work carve(Scratch& s) const {
        return {s.take<Trial>(group_size), s.take<char>(group_size * list_bytes()),
                s.take<int>(group_size * markets.servers + 1),
                s.take<float>(i64{NegotiationTable::columns} * table_rows())};
    }

    template <class Team>
    SKYBID_HD void operator()(Team& team, int group) const {
        const Work work = team.scratch_for(*this);
        const int first = first_community + group * group_size;
        const int count = min(group_size, end_community - first);
        team.spread(count, [&](int g) {
            Scratch own(work.lists + g * list_bytes());
            work.trials[g] = Trial::carve(own, markets, capacities);
            work.trials[g].begin(rules, markets[first + g]);
        });
        team.once([&] { work.ends[0] = 0; });
        for (int epoch = 0; epoch < markets.epochs; ++epoch) {
            const int end = min(markets.slots, (epoch + 1) * rules.epoch_slots);
            for (int g = 0; g < count && rule != Rule::local; ++g) {
                find_uploads(team, work, work.trials[g], epoch, end);
            }
            for (int slot = epoch * rules.epoch_slots; slot < end; ++slot) {
                run_slot(team, work, first, count, slot);
            }
            move_uavs(team, work, count, epoch);
        }
        team.spread(count, [&](int g) { totals[first + g] = work.trials[g].totals; });
    }

  private:
    template <class Team>
    SKYBID_HD void run_slot(Team& team, const Work& work, int first, int count, int slot) const {
        const SlotSteps<Host> steps{rules, host, rule, slot};
        const NegotiationTable table(work.table, table_rows());
        team.spread(count, [&](int g) { work.ends[g + 1] = steps.open(work.trials[g]); });
        const int rows = team.scan(work.ends + 1, count);
        team.spread(count, [&](int g) { steps.submit(work.trials[g], table, work.ends[g]); });
        table.negotiate(team, Negotiator(rules), rows, rules.negotiation_steps);
        team.spread(count, [&](int g) {
            steps.close(work.trials[g], table, work.ends[g], first + g);
            row(slots, first + g, markets.slots)[slot] = work.trials[g].gained;
        });
    }

    /// For the tasks that wait, and those that will arrive in this epoch.
    template <class Team>
    SKYBID_HD void find_uploads(Team& team, const Work& work, const Trial& trial, int epoch, int end_slot) const {
        const Community& market = trial.market;
        const int first_new = market.first_task[epoch * rules.epoch_slots];
        const int count = trial.waiting_count + market.first_task[end_slot] - first_new;
        const auto task_at = [&](int i) {
            return i < trial.waiting_count ? trial.waiting[i] : first_new + i - trial.waiting_count;
        };
        const auto column = [&](int index) { return row(work.table, index, table_rows()); };
        float *const x = column(0), *const y = column(1), *const snr = column(2),
                     *const size = column(3);  // NOLINT(*-isolate-declaration)
        float *const los = column(4), *const nlos = column(5), *const upload = column(6),
                     *const least = column(7);  // NOLINT(*-isolate-declaration)
        team.spread(count, [&](int i) {
            const Task& task = market.tasks[task_at(i)];
            x[i] = market.position(epoch, task.user).x;
            y[i] = market.position(epoch, task.user).y;
            snr[i] = task.snr_at_1m;
            size[i] = task.size_mbit;
            least[i] = math::huge;
        });
        for (int server = 0; server < market.servers; ++server) {
            const Vec2 at = trial.servers[server].position;
            team.spread(count, [&](int i) {
                los[i] = row(market.los_fading, server, market.task_capacity)[task_at(i)];
                nlos[i] = row(market.nlos_fading, server, market.task_capacity)[task_at(i)];
            });
            team.for_each(server == 0 ? count : 0, [&](int i) {
                upload[i] = station_snr(rules, snr[i], Vec2{x[i], y[i]} - at, {los[i], nlos[i]});
            });
            team.for_each(server == 0 ? 0 : count, [&](int i) {
                upload[i] = uav_snr(rules, snr[i], Vec2{x[i], y[i]} - at, {los[i], nlos[i]});
            });
            const float bandwidth_mhz = server == 0 ? rules.station_bandwidth_mhz : rules.uav_bandwidth_mhz;
            team.for_each(count, [&](int i) { upload[i] = upload_s(size[i], bandwidth_mhz, upload[i]); });
            team.spread(count, [&](int i) { trial.uploads(task_at(i))[server] = upload[i]; });
            team.spread(rule == Rule::nearest ? count : 0, [&](int i) {
                const float squared = squared_length(Vec2{x[i], y[i]} - at) +
                                      square(server == 0 ? rules.station_height_m : rules.altitude_m);
                int& nearest = trial.nearest[trial.ring(task_at(i))];
                nearest = squared < least[i] ? server : nearest;
                least[i] = min(least[i], squared);
            });
        }
    }

    /// Step 6. For this, a lane is one UAV of one trial.
    template <class Team>
    SKYBID_HD void move_uavs(Team& team, const Work& work, int count, int epoch) const {
        constexpr int passes = 8;
        const int uavs = markets.servers - 1;
        const PullTable pulls(work.table, table_rows());
        const auto each_uav = [&](auto body) {
            team.spread(count * uavs, [&](int i) { body(work.trials[i / uavs], 1 + i % uavs, work.ends + i); });
        };
        each_uav([&](const Trial& trial, int server, int* rows) {
            const Leeway leeway = trial.leeway(rules, server, epoch);
            rows[1] = 0;
            for (int i = 0; i < trial.served_count && rule != Rule::cooperative && !leeway.is_none(); ++i) {
                rows[1] += trial.served[i].server == server ? 1 : 0;
            }
            trial.servers[server].step = rows[1] > 0 ? Vec2{0, 0} : leeway.straight_step();
        });
        const int rows_used = team.scan(work.ends + 1, count * uavs);
        each_uav([&](const Trial& trial, int server, const int* rows) {
            for (int i = 0, next = rows[0]; next < rows[1]; ++i) {
                if (const Served& served = trial.served[i]; served.server == server) {
                    const Task& task = trial.market.tasks[served.task];
                    pulls.set(next++, task, trial.market.position(epoch, task.user) - trial.servers[server].position,
                              served.spare_s);
                }
            }
        });
        pulls.freeze_sight(team, rules, rows_used);
        for (int pass = 0; pass < passes && rows_used > 0; ++pass) {
            pulls.linearise(team, rules, rows_used);
            each_uav([&](const Trial& trial, int server, const int* rows) {
                Vec2& step = trial.servers[server].step;
                step = rows[0] < rows[1]
                           ? improve_step(rules, pulls, rows[0], rows[1], trial.leeway(rules, server, epoch), step)
                           : step;
                for (int i = rows[0]; i < rows[1]; ++i) {
                    pulls.set_step(i, step);
                }
            });
        }
        team.spread(count, [&](int g) {
            for (int server = 1; server <= uavs; ++server) {
                host.flying(work.trials[g], server, epoch);
                work.trials[g].fly(rules, server);
            }
            work.trials[g].served_count = 0;
        });
    }
};

}  // namespace skybid::bargaining
