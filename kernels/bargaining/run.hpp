#pragma once

#include <array>

#include "kernels/bargaining/results.hpp"
#include "kernels/bargaining/uploads.hpp"

namespace skybid::bargaining {

/// Takes trials through some of their slots. An item is a group of them under one scheme. One slot's few negotiations
/// would leave most lanes empty, so the group moves in lock-step and pools them; for the sequential steps, a lane is
/// one trial.
struct RunTrials {
    static constexpr const char* name = "run_trials";
    static constexpr bool scratch_is_large = true;
    static constexpr int resident_blocks = 4;

    Community markets;
    Rules rules;
    Capacities capacities;
    std::array<Rule, built_in_rules> rule_of;  ///< Each scheme of `results`.
    Results results;
    int communities;
    int group_size;
    Interval<int> stage;  ///< The slots of this launch.
    char* states;         ///< With several stages, `state_bytes` for each item, in which its trials live between them.
    HostPart host;

    struct Work {
        int* ends;           ///< Running counts of rows, for each trial or for each of its UAVs.
        ScratchTable table;  ///< Serves links, negotiations and pulls in turn.
        int* unsettled;
        i64 search_bytes;
        char* searches;
        char* states;
        Negotiator negotiator;
        Trial* trials = nullptr;
        char* lists = nullptr;
        Rule rule{};
        int scheme = 0;
        int first = 0;
        int count = 0;
    };

    SKYBID_HD Work carve(Scratch& s) const {
        const int height = ScratchTable::height_for(group_size * capacities.tasks * markets.servers);
        const i64 search = search_bytes();
        return {s.take<int>(group_size * markets.servers + 1),
                {s.take<float>(i64{NegotiationTable::columns} * height), height},
                s.take<int>(height),
                search,
                s.take<char>(group_size * search),
                s.take<char>(states == nullptr ? state_bytes() : 0),
                Negotiator(rules)};
    }

    [[nodiscard]] SKYBID_HD int groups() const { return divide_up(communities, group_size); }

    [[nodiscard]] SKYBID_HD i64 state_bytes() const {
        Scratch sizes;
        static_cast<void>(carve_states(sizes));
        return static_cast<i64>(sizes.used());
    }

    template <class Team>
    SKYBID_HD void operator()(Team& team, int item) const {
        const Work& work = team.hold(resume(team, item));
        if (stage.low == 0) {
            begin(team, work);
        }
        for (int epoch = stage.low / rules.epoch_slots; epoch * rules.epoch_slots <= stage.high; ++epoch) {
            const int first = epoch * rules.epoch_slots;
            const int end = min(markets.slots, first + rules.epoch_slots);
            if (first >= stage.low && work.rule != Rule::local) {
                for (int g = 0; g < work.count; ++g) {
                    find_uploads(team, work, work.trials[g], epoch, end);
                }
            }
            for (int slot = max(first, stage.low); slot < min(end, stage.high + 1); ++slot) {
                run_slot(team, work, slot);
            }
            if (end <= stage.high + 1) {
                plan_steps(team, work, epoch);
                fly(team, work, epoch);
            }
        }
        team.spread(work.count, [&](int g) { results.totals[result_of(work, g)] = work.trials[g].totals; });
    }

  protected:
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
        return {s.take<Trial>(group_size), s.take<char>(group_size * list_bytes())};
    }

    [[nodiscard]] SKYBID_HD i64 search_bytes() const {
        Scratch sizes;
        for (int scheme = 0; scheme < results.schemes; ++scheme) {
            if (rule_of[scheme] == Rule::optimal) {
                static_cast<void>(SlotSearch(sizes, capacities.tasks, markets.servers));
            }
        }
        return static_cast<i64>(sizes.used());
    }

    [[nodiscard]] SKYBID_HD i64 result_of(const Work& work, int g) const {
        return i64{work.first + g} * results.schemes + work.scheme;
    }

    template <class Team>
    SKYBID_HD Work resume(Team& team, int item) const {
        Work work = team.scratch_for(*this);
        work.scheme = item / groups();
        work.rule = rule_of[work.scheme];
        work.first = item % groups() * group_size;
        work.count = min(group_size, communities - work.first);
        Scratch memory(states == nullptr ? work.states : row(states, item, state_bytes()));
        const States all = carve_states(memory);
        work.trials = all.trials;
        work.lists = all.lists;
        team.once([&] { work.ends[0] = 0; });
        return work;
    }

    template <class Team>
    SKYBID_HD void begin(Team& team, const Work& work) const {
        team.spread(work.count, [&](int g) {
            Scratch own(row(work.lists, g, list_bytes()));
            work.trials[g] = Trial::carve(own, markets, capacities);
            work.trials[g].begin(rules, markets[work.first + g]);
        });
    }

    template <class Team>
    SKYBID_HD void negotiate(Team& team, const Work& work, const SlotSteps& steps) const {
        team.spread(work.count, [&](int g) { work.ends[g + 1] = steps.open(work.trials[g]); });
        const int rows = team.scan(work.ends + 1, work.count);
        team.spread(work.count,
                    [&](int g) { steps.submit(work.trials[g], NegotiationTable(work.table), work.ends[g]); });
        NegotiationTable(work.table).negotiate(team, work.negotiator, rows, rules.negotiation_steps, work.unsettled);
    }

    SKYBID_HD void close(const Work& work, const SlotSteps& steps, int g) const {
        steps.close(work.trials[g], Scratch(row(work.searches, g, work.search_bytes)));
        row(results.slots, result_of(work, g), markets.slots)[steps.slot] = work.trials[g].gained;
    }

    template <class Team>
    SKYBID_HD void run_slot(Team& team, const Work& work, int slot) const {
        const SlotSteps steps{rules, host, work.negotiator, work.rule, slot};
        negotiate(team, work, steps);
        team.spread(work.count, [&](int g) {
            SlotSteps::gather_choices(work.trials[g], NegotiationTable(work.table), work.ends[g]);
            close(work, steps, g);
        });
    }

    template <class Team>
    SKYBID_HD void find_uploads(Team& team, const Work& work, const Trial& trial, int epoch, int end_slot) const {
        const UploadTable links(team, work.table, trial, epoch, {epoch * rules.epoch_slots, end_slot - 1});
        for (int server = 0; server < markets.servers; ++server) {
            links.find_uploads(team, rules, server);
        }
        if (work.rule == Rule::nearest) {
            links.find_nearest_servers(team, rules);
        }
    }

    /// The steps at the end of an epoch. For this, a lane is one UAV of one trial.
    template <class Team>
    SKYBID_HD void plan_steps(Team& team, const Work& work, int epoch) const {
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
            for (int i = 0; i < trial.served_count && work.rule != Rule::cooperative && !leeway.is_none(); ++i) {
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
    }

    template <class Team>
    SKYBID_HD void fly(Team& team, const Work& work, int epoch) const {
        team.spread(work.count, [&](int g) {
            for (int server = 1; server < markets.servers; ++server) {
                host.tell(&Watcher::flying, work.trials[g], server, epoch);
                work.trials[g].fly(rules, server);
            }
            work.trials[g].served_count = 0;
        });
    }
};

}  // namespace skybid::bargaining
