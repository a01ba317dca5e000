#pragma once

#include "kernels/bargaining/auction.hpp"
#include "kernels/bargaining/move.hpp"

namespace skybid::bargaining {

/// How large a trial's lists can grow, as the host has found from the markets.
struct Capacities {
    int tasks;  ///< That can be of interest within one epoch; a power of two.
    int cores;
};

/// What one slot adds.
struct SlotSums {
    float qoe;
    float revenue;
};

/// Over a whole trial. A slot's few terms are added in float32, and the slots in double.
template <class Real>
struct Sums {
    Real delay_s;
    Real gigacycles;
    Real paid_usd;
    Real sold_ghz;
};

struct Totals {
    Sums<double> sums;
    double flight_j;
    int started;
    int offloaded;
    int on_uavs;
    int blocking_pairs;
    int tasks;
    int abandoned;  ///< 1 once a search has passed its node limit.
};

struct Job {
    int release_slot;
    float ghz;
};

struct ServerState {
    Vec2 position;
    float flight_j;  ///< In a slot, at the speed of its latest move.
    float usd_per_joule;
    float revenue_weight;
    int jobs;
    float busy_ghz;
    int next_release;
    Vec2 step;  ///< While a move is worked out.
};

/// One community under one scheme, between slots. All of it is sequential, and belongs to one lane.
struct Trial {
    Community market;
    Capacities capacities;
    Totals totals;
    Sums<float> now;
    SlotSums gained;
    float fastest_ghz;

    int* waiting;
    int waiting_count;
    // For each task of interest, at `ring(task)`.
    float* upload_s;  ///< To each server, in this epoch.
    int* nearest;
    int* started;  ///< The task itself, once it has.

    int* user_free_at;
    ServerState* servers;
    int* open_servers;  ///< That have room in this slot.
    int open_count;
    Job* jobs;
    Served* served;
    int served_count;
    Auction auction;
    int choice_count;

    /// Lays out the lists, and returns a trial that has them but is not yet begun.
    SKYBID_HD static Trial carve(Scratch& s, const Community& sizes, Capacities capacities) {
        const i64 tasks = capacities.tasks;
        Trial trial{};
        trial.capacities = capacities;
        trial.waiting = s.take<int>(tasks);
        trial.upload_s = s.take<float>(tasks * sizes.servers);
        trial.nearest = s.take<int>(tasks);
        trial.started = s.take<int>(tasks);
        trial.user_free_at = s.take<int>(sizes.users);
        trial.servers = s.take<ServerState>(sizes.servers);
        trial.open_servers = s.take<int>(sizes.servers);
        trial.jobs = s.take<Job>(i64{sizes.servers} * capacities.cores);
        trial.served = s.take<Served>(tasks);
        trial.auction = {0,
                         sizes.servers,
                         s.take<Choice>(tasks * (sizes.servers + 1)),
                         s.take<int>(tasks + 1),
                         s.take<Room>(sizes.servers),
                         s.take<Choice>(tasks),
                         {s.take<int>(tasks), s.take<int>(tasks), s.take<int>(tasks), s.take<u64>(sizes.servers),
                          s.take<int>(sizes.servers + 1)}};
        return trial;
    }

    SKYBID_HD void begin(const Rules& rules, const Community& community) {
        market = community;
        totals.tasks = market.task_count();
        for (int place = 0; place < capacities.tasks; ++place) {
            started[place] = none;
        }
        for (int user = 0; user < market.users; ++user) {
            user_free_at[user] = 0;
        }
        for (int j = 0; j < market.servers; ++j) {
            const Server& server = market.server[j];
            const float revenue_weight = rules.server_weight / (server.cpu_ghz * rules.price_cap_usd_per_ghz);
            servers[j] = {server.start,
                          j == 0 ? 0 : propulsion::power_w(0) * rules.slot_s,
                          rules.energy_weight(j, server.cpu_ghz) / revenue_weight,
                          revenue_weight,
                          0,
                          0,
                          market.slots,
                          {0, 0}};
            fastest_ghz = max(fastest_ghz, server.cpu_ghz);
        }
    }

    [[nodiscard]] SKYBID_HD int ring(int task) const { return task & (capacities.tasks - 1); }
    [[nodiscard]] SKYBID_HD float* uploads(int task) const { return row(upload_s, ring(task), market.servers); }

    /// Frees the servers' cores whose tasks have ended. None may run more than `most_jobs`.
    SKYBID_HD void open_slot(const Rules& rules, int slot, int most_jobs) {
        int open = 0;
        for (int j = 0; j < market.servers; ++j) {
            if (servers[j].next_release <= slot) {
                release_jobs(j, slot);
            }
            const Server& server = market.server[j];
            Room room{min(server.cores, most_jobs) - servers[j].jobs, server.cpu_ghz - servers[j].busy_ghz, 0, 0};
            if (rules.frequency == Frequency::per_core) {
                // A little more than the idle cores have, so that rounding never leaves one unused.
                room.free_ghz = 1.0001F * static_cast<float>(room.idle) * server.cpu_ghz;
            }
            auction.rooms[j] = room;
            open_servers[open] = j;
            open += static_cast<int>(room.idle > 0) & static_cast<int>(room.free_ghz > 0.001F);
        }
        open_count = open;
        now = {};
        gained = {};
    }

    /// What is busy is summed afresh, since subtracting would drift.
    SKYBID_HD void release_jobs(int j, int slot) const {
        Job* own = row(jobs, j, capacities.cores);
        int kept = 0;
        int next = market.slots;
        float busy_ghz = 0;
        for (int i = 0; i < servers[j].jobs; ++i) {
            const Job job = own[kept] = own[i];
            const int runs = job.release_slot > slot ? 1 : 0;
            busy_ghz += static_cast<float>(runs) * job.ghz;
            next = min(next, job.release_slot + (1 - runs) * market.slots);
            kept += runs;
        }
        servers[j].jobs = kept;
        servers[j].busy_ghz = busy_ghz;
        servers[j].next_release = next;
    }

    [[nodiscard]] SKYBID_HD bool has_started(int task) const { return started[ring(task)] == task; }

    /// A task that could no longer finish anywhere is forgotten early, which changes no result.
    [[nodiscard]] SKYBID_HD bool can_finish(const Task& task, float left_s) const {
        return min(task.local_s * fastest_ghz, task.gigacycles) < left_s * fastest_ghz * 1.0001F;
    }

    /// `no_choice` unless the task waits, its user's core is free, and it gains by it.
    [[nodiscard]] SKYBID_HD Choice local_choice(const Rules& rules, int index, int slot) const {
        const Task& task = market.tasks[index];
        const float spare_s = rules.time_left_s(task, slot) - task.local_s;
        // One branch, seldom passed, in place of three that cannot be predicted.
        if (static_cast<int>(spare_s > 0) + static_cast<int>(user_free_at[task.user] <= slot) +
                static_cast<int>(!has_started(index)) <
            3) {
            return no_choice();
        }
        const float qoe = task.delay_weight * math::log1p(spare_s) - task.local_cost;
        return qoe > 0 ? Choice{index, task.user, own_core, {market.user[task.user].cpu_ghz, 0, qoe, 0}} : no_choice();
    }

    [[nodiscard]] SKYBID_HD Terms terms(const Rules& rules, int index, int server, int slot) const {
        const Task& task = market.tasks[index];
        const float upload = uploads(index)[server];
        return {task.gigacycles,
                rules.time_left_s(task, slot),
                upload,
                task.delay_weight,
                task.radio_cost_per_s * upload,
                min(auction.rooms[server].free_ghz, market.server[server].cpu_ghz),
                servers[server].usd_per_joule,
                servers[server].flight_j,
                servers[server].revenue_weight};
    }

    /// A task is booked in full as it starts.
    SKYBID_HD void start(const Rules& rules, const Choice& choice, int slot) {
        const Task& task = market.tasks[choice.task];
        const float compute_s = task.gigacycles / choice.deal.ghz;
        const float busy_s = (choice.server == own_core ? 0 : uploads(choice.task)[choice.server]) + compute_s;
        const int release_slot = slot + static_cast<int>(clamp(math::ceil(busy_s / rules.slot_s - 0.001F), 1.0F, 1e9F));
        started[ring(choice.task)] = choice.task;
        ++totals.started;
        gained = {gained.qoe + choice.deal.qoe, gained.revenue + choice.deal.revenue};
        now.delay_s += static_cast<float>(slot - task.slot) * rules.slot_s + busy_s;
        now.gigacycles += task.gigacycles;
        if (choice.server == own_core) {
            user_free_at[choice.user] = release_slot;
            return;
        }
        ServerState& server = servers[choice.server];
        row(jobs, choice.server, capacities.cores)[server.jobs++] = {release_slot, choice.deal.ghz};
        server.busy_ghz += choice.deal.ghz;
        server.next_release = min(server.next_release, release_slot);
        now.paid_usd += choice.deal.price * choice.deal.ghz;
        now.sold_ghz += choice.deal.ghz;
        ++totals.offloaded;
        served[served_count] = {choice.task, choice.server, rules.time_left_s(task, slot) - compute_s};
        served_count += choice.server > 0 ? 1 : 0;
        totals.on_uavs += choice.server > 0 ? 1 : 0;
    }

    SKYBID_HD void close_slot() {
        Sums<double>& all = totals.sums;
        all = {all.delay_s + now.delay_s, all.gigacycles + now.gigacycles, all.paid_usd + now.paid_usd,
               all.sold_ghz + now.sold_ghz};
    }

    [[nodiscard]] SKYBID_HD Leeway leeway(const Rules& rules, int server, int epoch) const {
        return {market.server[server].end - servers[server].position, rules.reach_m(), market.epochs - epoch};
    }

    SKYBID_HD void fly(const Rules& rules, int server) {
        const float power_w = propulsion::power_w(length(servers[server].step) / rules.epoch_s());
        servers[server].position = servers[server].position + servers[server].step;
        servers[server].flight_j = power_w * rules.slot_s;
        totals.flight_j += power_w * rules.epoch_s();
    }
};

}  // namespace skybid::bargaining
