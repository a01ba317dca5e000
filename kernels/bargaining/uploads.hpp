#pragma once

#include "kernels/bargaining/trial.hpp"
#include "kernels/core/scratch_table.hpp"

namespace skybid::bargaining {

/// One trial's links in one epoch, for the tasks that wait and those that will arrive. A row is a task.
class UploadTable {
  public:
    template <class Team>
    SKYBID_HD UploadTable(Team& team, ScratchTable memory, const Trial& trial, int epoch, Interval<int> slots)
        : at_(memory),
          trial_(trial),
          first_new_(trial.market.first_task[slots.low]),
          count_(trial.waiting_count + trial.market.first_task[slots.high + 1] - first_new_) {
        team.spread(count_, [&](int i) {
            const Task& task = trial.market.tasks[task_at(i)];
            at_(x, i) = trial.market.position(epoch, task.user).x;
            at_(y, i) = trial.market.position(epoch, task.user).y;
            at_(snr_at_1m, i) = task.snr_at_1m;
            at_(size, i) = task.size_mbit;
        });
    }

    template <class Team>
    SKYBID_HD void find_uploads(Team& team, const Rules& rules, int server) const {
        const Community& market = trial_.market;
        const Vec2 position = trial_.servers[server].position;
        const int rows = whole_vectors(count_);
        team.spread(count_, [&](int i) {
            at_(los, i) = row(market.los_fading, server, market.task_capacity)[task_at(i)];
            at_(nlos, i) = row(market.nlos_fading, server, market.task_capacity)[task_at(i)];
        });
        if (server == 0) {
            team.for_each(rows, [&](int i) {
                at_(link, i) = station_snr(rules, at_(snr_at_1m, i), user(i) - position, fading(i));
            });
        } else if (rules.has_standard_channel) {
            find_standard_links(team, rules.channel, server);
        } else {
            team.for_each(rows, [&](int i) { at_(link, i) = air_gain(rules, user(i) - position, fading(i)); });
            team.for_each(rows, [&](int i) {
                at_(link, i) = uav_snr(rules, at_(snr_at_1m, i) * at_(link, i), user(i) - position);
            });
        }
        const float bandwidth_mhz = server == 0 ? rules.station_bandwidth_mhz : rules.uav_bandwidth_mhz;
        team.for_each(rows, [&](int i) { at_(link, i) = upload_s(at_(size, i), bandwidth_mhz, at_(link, i)); });
        team.spread(count_, [&](int i) { trial_.uploads(task_at(i))[server] = at_(link, i); });
    }

    template <class Team>
    SKYBID_HD void find_nearest_servers(Team& team, const Rules& rules) const {
        team.spread(count_, [&](int i) {
            u64 nearest = padding_key;
            for (int server = 0; server < trial_.market.servers; ++server) {
                const float height_m = server == 0 ? rules.station_height_m : rules.altitude_m;
                const Vec2 ground = user(i) - trial_.servers[server].position;
                nearest = min(nearest, rising_key(squared_length(ground) + square(height_m), server));
            }
            trial_.nearest[trial_.ring(task_at(i))] = index_of_key(nearest);
        });
    }

  private:
    enum Column { x, y, snr_at_1m, size, los, nlos, link };

    template <class Team>
    SKYBID_HD void find_standard_links(Team& team, const ChannelLaw law, int server) const {
        const Community& market = trial_.market;
        const Vec2 position = trial_.servers[server].position;
        team.spread(count_, [&](int i) {
            at_(link, i) =
                market.has_sight_draws ? row(market.sight_draws, server - 1, market.task_capacity)[task_at(i)] : 0;
        });
        law.with_sight([&](auto chance) {
            team.for_each(whole_vectors(count_), [&](int i) { at_(link, i) -= chance(length(user(i) - position)); });
        });
        team.for_each(whole_vectors(count_), [&](int i) {
            const BySight loss = law.loss_db(squared_length(user(i) - position));
            const bool is_clear = at_(link, i) < 0;
            at_(link, i) =
                at_(snr_at_1m, i) * pick(is_clear, {at_(los, i), at_(nlos, i)}) * power_ratio(-pick(is_clear, loss));
        });
    }

    [[nodiscard]] SKYBID_HD int task_at(int i) const {
        return i < trial_.waiting_count ? trial_.waiting[i] : first_new_ + i - trial_.waiting_count;
    }
    [[nodiscard]] SKYBID_HD Vec2 user(int i) const { return {at_(x, i), at_(y, i)}; }
    [[nodiscard]] SKYBID_HD Fading fading(int i) const { return {at_(los, i), at_(nlos, i)}; }

    ScratchTable at_;
    const Trial& trial_;
    int first_new_;
    int count_;
};

}  // namespace skybid::bargaining
