#include "host/models/bargaining/market_file.hpp"

#include <algorithm>

#include "host/data/position.hpp"

namespace skybid::bargaining {
namespace {

constexpr Interval<double> fading_bounds{1e-20, 1e9};

Server read_server(const Field& server, const char* start, const char* end) {
    server.allow_only(std::string_view(start) == end ? Names{start, "cpu_ghz", "cores"}
                                                     : Names{start, end, "cpu_ghz", "cores"});
    return {read_point(server[start]), read_point(server[end]), server["cpu_ghz"].real(cpu_bounds),
            server["cores"].index(1, static_cast<int>(core_bounds.high))};
}

void read_task(const Field& task, GivenMarket& market) {
    task.allow_only({"slot", "user", "size_mbit", "cycles_per_bit", "deadline_s", "los_fading", "nlos_fading"});
    const int slot = task["slot"].index(0, market.slots - 1);
    if (!market.requests.empty() && slot < market.requests.back().slot) {
        task["slot"].reject("is before the slot of the task above; list tasks in the order of their slots");
    }
    if (market.users.empty()) {
        task["user"].reject("names a user, but the market has none");
    }
    market.requests.push_back({slot, task["user"].index(0, count_of(market.users) - 1),
                               task["size_mbit"].real(size_bounds), task["cycles_per_bit"].real(cycles_bounds),
                               task["deadline_s"].real(deadline_bounds)});
    const int servers = count_of(market.servers);
    const std::vector<Field> los = task["los_fading"].items({servers, servers});
    const std::vector<Field> nlos = task["nlos_fading"].items({servers, servers});
    for (int server = 0; server < servers; ++server) {
        market.fading.push_back({los[server].real(fading_bounds), nlos[server].real(fading_bounds)});
    }
}

}  // namespace

GivenMarket read_market(const Field& market) {
    market.allow_only({"slots", "station", "uavs", "users", "tasks"});
    GivenMarket given{.slots = market["slots"].index(1, max_slots),
                      .servers = {read_server(market["station"], "position_m", "position_m")}};
    for (const Field& uav : market["uavs"].items({0, max_uavs})) {
        given.servers.push_back(read_server(uav, "start_m", "end_m"));
    }
    for (const Field& user : market["users"].items({0, max_users})) {
        user.allow_only({"cpu_ghz", "power_dbm", "path_m"});
        given.users.push_back({user["cpu_ghz"].real(cpu_bounds), user["power_dbm"].real(power_bounds)});
        const std::vector<Field> points = user["path_m"].items({1, max_slots});
        std::transform(points.begin(), points.end(), std::back_inserter(given.paths.emplace_back()), read_point);
    }
    for (const Field& task : market["tasks"].items({0, 100'000'000})) {
        read_task(task, given);
    }
    return given;
}

Node market_node(const Community& market) {
    const auto uav = [&](int u) {
        const Server& server = market.server[u + 1];
        return Node::Table{{"start_m", point_node(server.start)},
                           {"end_m", point_node(server.end)},
                           {"cpu_ghz", server.cpu_ghz},
                           {"cores", server.cores}};
    };
    const auto user = [&](int i) {
        return Node::Table{
            {"cpu_ghz", market.user[i].cpu_ghz},
            {"power_dbm", market.user[i].power_dbm},
            {"path_m", list_of(market.epochs, [&](int epoch) { return point_node(market.position(epoch, i)); })}};
    };
    const auto task = [&](int k) {
        const Request& request = market.requests[k];
        const auto fading = [&](const float* table) {
            return list_of(market.servers, [&](int server) { return row(table, server, market.task_capacity)[k]; });
        };
        return Node::Table{{"slot", request.slot},
                           {"user", request.user},
                           {"size_mbit", request.size_mbit},
                           {"cycles_per_bit", request.cycles_per_bit},
                           {"deadline_s", request.deadline_s},
                           {"los_fading", fading(market.los_fading)},
                           {"nlos_fading", fading(market.nlos_fading)}};
    };
    const Server& station = market.server[0];
    return Node::Table{{"slots", market.slots},
                       {"station", Node::Table{{"position_m", point_node(station.start)},
                                               {"cpu_ghz", station.cpu_ghz},
                                               {"cores", station.cores}}},
                       {"uavs", list_of(market.servers - 1, uav)},
                       {"users", list_of(market.users, user)},
                       {"tasks", list_of(market.task_count(), task)}};
}

}  // namespace skybid::bargaining
