#pragma once

#include "kernels/bargaining/slot.hpp"
#include "kernels/bargaining/uploads.hpp"

namespace skybid::bargaining {

/// Takes a group of trials through some of their slots under one rule. One slot's few negotiations would leave most
/// lanes empty, so the group moves in lock-step and pools them; for the sequential steps, a lane is one trial.
struct RunTrials {
    static constexpr const char* name = "run_trials";
    static constexpr bool scratch_is_large = true;

    Community markets;
    Rules rules;
    Capacities capacities;
    Rule rule;
    int first_community;
    int end_community;
    int group_size;
    Interval<int> stage;  ///< The slots of this launch.
    void* states;         ///< Of `state_bytes`; the trials live there from one stage to the next.
    Totals* totals;       ///< For each community,
    SlotSums* slots;      ///< and for each of its slots.
    HostPart host;

    struct Work {
        int* ends;           ///< Running counts of rows, for each trial or for each of its UAVs.
        ScratchTable table;  ///< Serves links, negotiations and pulls in turn.
        int* unsettled;
        Negotiator negotiator;
        Trial* trials = nullptr;
        int first = 0;
        int count = 0;
    };

    SKYBID_HD Work carve(Scratch& s) const {
        const int height = ScratchTable::height_for(group_size * capacities.tasks * markets.servers);
        return {s.take<int>(group_size * markets.servers + 1),
                {s.take<float>(i64{NegotiationTable::columns} * height), height},
                s.take<int>(height),
                Negotiator(rules)};
    }

    [[nodiscard]] std::size_t state_bytes() const {
        Scratch sizes;
        static_cast<void>(carve_states(sizes));
        return sizes.used();
    }

    template <class Team>
    SKYBID_HD void operator()(Team& team, int group) const {
        const Work& work = team.hold(begin(team, group));
        for (int epoch = stage.low / rules.epoch_slots; epoch * rules.epoch_slots <= stage.high; ++epoch) {
            const int first = epoch * rules.epoch_slots;
            const int end = min(markets.slots, first + rules.epoch_slots);
            if (first >= stage.low && rule != Rule::local) {
                for (int g = 0; g < work.count; ++g) {
                    find_uploads(team, work, work.trials[g], epoch, end);
                }
            }
            for (int slot = max(first, stage.low); slot < min(end, stage.high + 1); ++slot) {
                run_slot(team, work, slot);
            }
            if (end <= stage.high + 1) {
                move_uavs(team, work, epoch);
            }
        }
        team.spread(work.count, [&](int g) { totals[work.first + g] = work.trials[g].totals; });
    }

  private:
    [[nodiscard]] SKYBID_HD i64 list_bytes() const {
        Scratch sizes;
        Trial::carve(sizes, markets, capacities);
        return static_cast<i64>(sizes.used());
    }

    struct States {
        Trial* trials;
        char* lists;
    };

    [[nodiscard]] SKYBID_HD States carve_states(Scratch& s) const {
        const int count = end_community - first_community;
        return {s.take<Trial>(count), s.take<char>(count * list_bytes())};
    }

    template <class Team>
    SKYBID_HD Work begin(Team& team, int group) const {
        Work work = team.scratch_for(*this);
        work.first = first_community + group * group_size;
        work.count = min(group_size, end_community - work.first);
        Scratch memory(states);
        const States all = carve_states(memory);
        work.trials = row(all.trials, group, group_size);
        if (stage.low == 0) {
            team.spread(work.count, [&](int g) {
                Scratch own(row(all.lists, group * group_size + g, list_bytes()));
                work.trials[g] = Trial::carve(own, markets, capacities);
                work.trials[g].begin(rules, markets[work.first + g]);
            });
        }
        team.once([&] { work.ends[0] = 0; });
        return work;
    }

    template <class Team>
    SKYBID_HD void run_slot(Team& team, const Work& work, int slot) const {
        const SlotSteps steps{rules, host, work.negotiator, rule, slot};
        team.spread(work.count, [&](int g) { work.ends[g + 1] = steps.open(work.trials[g]); });
        const int rows = team.scan(work.ends + 1, work.count);
        team.spread(work.count,
                    [&](int g) { steps.submit(work.trials[g], NegotiationTable(work.table), work.ends[g]); });
        NegotiationTable(work.table).negotiate(team, work.negotiator, rows, rules.negotiation_steps, work.unsettled);
        team.spread(work.count, [&](int g) {
            steps.close(work.trials[g], NegotiationTable(work.table), work.ends[g], work.first + g);
            row(slots, work.first + g, markets.slots)[slot] = work.trials[g].gained;
        });
    }

    template <class Team>
    SKYBID_HD void find_uploads(Team& team, const Work& work, const Trial& trial, int epoch, int end_slot) const {
        const UploadTable links(team, work.table, trial, epoch, {epoch * rules.epoch_slots, end_slot - 1});
        for (int server = 0; server < markets.servers; ++server) {
            links.find_uploads(team, rules, server);
        }
        if (rule == Rule::nearest) {
            links.find_nearest_servers(team, rules);
        }
    }

    /// The flight at the end of an epoch. For this, a lane is one UAV of one trial.
    template <class Team>
    SKYBID_HD void move_uavs(Team& team, const Work& work, int epoch) const {
        const int count = work.count;
        constexpr int passes = 8;
        const int uavs = markets.servers - 1;
        const PullTable pulls(work.table);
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
                host.tell(&Watcher::flying, work.trials[g], server, epoch);
                work.trials[g].fly(rules, server);
            }
            work.trials[g].served_count = 0;
        });
    }
};

}  // namespace skybid::bargaining
