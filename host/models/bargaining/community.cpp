#include "host/models/bargaining/community.hpp"

#include <cmath>

#include "host/radio/link_fields.hpp"

namespace skybid::bargaining {
namespace {

constexpr int max_tasks = 100'000'000;
constexpr Interval<double> fading_bounds{1e-20, 1e9};

void declare_processor(Fields& fields, Server& server) {
    fields.real("cpu_ghz", server.cpu_ghz, cpu_bounds);
    fields.whole("cores", server.cores, {1, static_cast<int>(core_bounds.high)});
}

void declare_user(Fields& fields, const Community& community, int user) {
    // A user whose path is too short stays at its end.
    const auto read_path = [&](const Field& list) {
        std::vector<Vec2> path;
        for (const Field& point : list.items({1, max_slots})) {
            path.push_back(read_point(point));
        }
        for (int epoch = 0; epoch < community.epochs; ++epoch) {
            row(community.paths, epoch, community.users)[user] = path[min(epoch, count_of(path) - 1)];
        }
    };
    fields.real("cpu_ghz", community.user[user].cpu_ghz, cpu_bounds);
    fields.real("power_dbm", community.user[user].power_dbm, power_bounds);
    fields.any("path_m", read_path, [&] {
        return list_of(community.epochs, [&](int epoch) { return point_node(community.position(epoch, user)); });
    });
}

void declare_task(Fields& fields, const Community& community, int task) {
    Request& request = community.requests[task];
    fields.whole("slot", request.slot, {0, community.slots - 1});
    fields.require(task == 0 || request.slot >= community.requests[task - 1].slot,
                   "is before the slot of the task above; list tasks in the order of their slots", "slot");
    fields.require(community.users > 0, "names a user, but the market has none", "user");
    fields.whole("user", request.user, {0, community.users - 1});
    fields.real("size_mbit", request.size_mbit, size_bounds);
    fields.real("cycles_per_bit", request.cycles_per_bit, cycles_bounds);
    fields.real("deadline_s", request.deadline_s, deadline_bounds);
    fields.reals("los_fading", community.los_fading + task, community.servers, fading_bounds, community.task_capacity);
    fields.reals("nlos_fading", community.nlos_fading + task, community.servers, fading_bounds,
                 community.task_capacity);
    declare_draws(fields, "sight_draws", community.has_sight_draws,
                  community.sight_draws + (community.sight_draw_count() > 0 ? task : 0), community.servers - 1,
                  sight_draw_bounds, community.task_capacity);
}

}  // namespace

/// Has room for a number of tasks that chance exceeds less than once in 10^30 trials; a trial that does is an error.
Sizes drawn_sizes(const Context& context) {
    const Parameters& parameters = context.parameters;
    const double chances = static_cast<double>(parameters.slots) * parameters.users;
    const double mean = chances * parameters.laws.task_probability;
    return {parameters.slots,
            divide_up(parameters.slots, parameters.rules.epoch_slots),
            parameters.uavs + 1,
            parameters.users,
            min(chances, std::ceil(mean + 12 * std::sqrt(mean) + 60)),
            parameters.laws.deadline_s.high,
            max(parameters.laws.station_cores.high, parameters.laws.uav_cores.high)};
}

Sizes given_sizes(const Context& context, const Node& market) {
    const auto slots = static_cast<int>(number_in(market, "slots", {1, max_slots}));
    const std::span<const Node> uavs = items_in(market, "uavs", max_uavs);
    const std::span<const Node> tasks = items_in(market, "tasks", max_tasks);
    const Node* station = market.find("station");
    double cores = station == nullptr ? 1 : number_in(*station, "cores", core_bounds);
    for (const Node& uav : uavs) {
        cores = max(cores, number_in(uav, "cores", core_bounds));
    }
    float longest_deadline_s = 0;
    for (const Node& task : tasks) {
        longest_deadline_s =
            max(longest_deadline_s, static_cast<float>(number_in(task, "deadline_s", deadline_bounds)));
    }
    return {slots,
            divide_up(slots, context.parameters.rules.epoch_slots),
            count_of(uavs) + 1,
            count_of(items_in(market, "users", max_users)),
            static_cast<double>(tasks.size()),
            longest_deadline_s,
            static_cast<int>(cores)};
}

void declare_fields(Fields& fields, Community community) {
    int uavs = community.servers - 1;
    fields.whole("slots", community.slots, {1, max_slots});
    fields.record("station", [&](Fields& station) {
        station.point("position_m", community.server[0].start);
        declare_processor(station, community.server[0]);
    });
    fields.records("uavs", uavs, {0, max_uavs}, [&](Fields& uav, int u) {
        uav.point("start_m", community.server[u + 1].start);
        uav.point("end_m", community.server[u + 1].end);
        declare_processor(uav, community.server[u + 1]);
    });
    fields.records("users", community.users, {0, max_users},
                   [&](Fields& user, int i) { declare_user(user, community, i); });
    fields.records("tasks", community.first_task[community.slots], {0, max_tasks},
                   [&](Fields& task, int k) { declare_task(task, community, k); });
}

}  // namespace skybid::bargaining
