#include "tests/support/to_reference.hpp"

#include <algorithm>

namespace skybid::test {
namespace {

using reference::Point;

/// Markets hold float32, so both sides start from the very same numbers.
double real(const Node& node) { return static_cast<float>(node.number()); }
double real(const Node& table, const char* key) { return table.find(key) != nullptr ? real(table.at(key)) : 0; }
int whole(const Node& table, const char* key) { return static_cast<int>(table.at(key).number()); }
Point position(const Node& table) { return {real(table, "x_m"), real(table, "y_m")}; }
Point point(const Node& pair) { return {real(pair.items()[0]), real(pair.items()[1])}; }

template <class Make>
auto each(const Node& list, Make make) {
    std::vector<decltype(make(list))> made;
    std::transform(list.items().begin(), list.items().end(), std::back_inserter(made), make);
    return made;
}

std::vector<double> reals(const Node& list) {
    return each(list, [](const Node& item) { return real(item); });
}

template <class T>
void take(const Node& file, const char* key, T& parameter) {
    if (const Node* value = file.at("parameters").find(key)) {
        parameter = static_cast<T>(value->number());
    }
}

bool says(const Node& file, const char* key, const Node& value) {
    return file.at("parameters").find(key) != nullptr && file.at("parameters").at(key) == value;
}

reference::Radio radio_of(const Node& file) {
    const Node* channel = file.at("parameters").find("channel");
    return {channel != nullptr ? channel->text() : "paper"};
}

reference::LinkDraw link_of(const Node& player, int link) {
    const auto draw = [&](const char* key, double otherwise) {
        return player.find(key) != nullptr ? real(player.at(key).items()[link]) : otherwise;
    };
    return {draw("sight_draws", 0), draw("shadowing_draws", 0), draw("fading_draws", 1)};
}

Given<reference::bargaining::Parameters, reference::bargaining::Market> to_bargaining(const Node& file) {
    using namespace reference::bargaining;
    const Node& market = file.at("market");
    const Node& station = market.at("station");
    Parameters parameters{.local_first = !says(file, "local_first", false), .radio = radio_of(file)};
    take(file, "epoch_slots", parameters.epoch_slots);
    take(file, "energy_budget_j_per_ghz", parameters.energy_budget_j_per_ghz);
    take(file, "uav_energy_budget_j", parameters.uav_energy_budget_j);
    take(file, "user_weight", parameters.user_weight);
    take(file, "server_weight", parameters.server_weight);
    take(file, "user_budget_usd", parameters.user_budget);
    take(file, "price_cap_usd_per_ghz", parameters.price_cap);
    take(file, "bargaining_rounds", parameters.bargaining_rounds);
    auto servers = each(market.at("uavs"), [](const Node& n) {
        return Server{point(n.at("start_m")), point(n.at("end_m")), real(n, "cpu_ghz"), whole(n, "cores")};
    });
    servers.insert(servers.begin(), {point(station.at("position_m")), point(station.at("position_m")),
                                     real(station, "cpu_ghz"), whole(station, "cores")});
    return {parameters,
            {whole(market, "slots"), servers,
             each(market.at("users"),
                  [](const Node& n) {
                      return User{real(n, "cpu_ghz"), real(n, "power_dbm"), each(n.at("path_m"), point)};
                  }),
             each(market.at("tasks"), [](const Node& n) {
                 return Task{whole(n, "slot"),
                             whole(n, "user"),
                             real(n, "size_mbit"),
                             real(n, "cycles_per_bit"),
                             real(n, "deadline_s"),
                             reals(n.at("los_fading")),
                             reals(n.at("nlos_fading")),
                             n.find("sight_draws") != nullptr ? reals(n.at("sight_draws")) : std::vector<double>()};
             })}};
}

Given<reference::mission_planning::Parameters, reference::mission_planning::Market> to_mission_planning(
    const Node& file) {
    using namespace reference::mission_planning;
    Parameters parameters;
    take(file, "slot_s", parameters.slot_s);
    take(file, "altitude_m", parameters.altitude_m);
    take(file, "max_slots", parameters.max_slots);
    const auto uav = [](const Node& n) {
        return Uav{{real(n, "base_x_m"), real(n, "base_y_m")},
                   real(n, "speed_m_per_s"),
                   real(n, "cpu_ghz"),
                   real(n, "battery_kj"),
                   real(n, "price_coins_per_mbit")};
    };
    const auto device = [](const Node& n) {
        return Device{position(n), real(n, "task_mbit"), real(n, "cpu_ghz"), real(n, "power_dbm"),
                      real(n, "battery_j")};
    };
    return {parameters,
            {each(file.at("market").at("uavs"), uav),
             each(file.at("market").at("areas"), [&](const Node& area) { return each(area.at("devices"), device); })}};
}

template <class Inputs>
std::vector<std::vector<double>> solve_each(const Inputs& given, const Names& schemes) {
    std::vector<std::vector<double>> results(schemes.size());
    std::transform(schemes.begin(), schemes.end(), results.begin(),
                   [&](const std::string& scheme) { return solve(given.parameters, given.market, scheme); });
    return results;
}

}  // namespace

Given<reference::double_auction::Parameters, reference::double_auction::Market> to_double_auction(const Node& file) {
    using namespace reference::double_auction;
    Parameters parameters{.radio = radio_of(file)};
    take(file, "altitude_m", parameters.altitude_m);
    take(file, "interference_factor", parameters.interference_factor);
    take(file, "completion_weight", parameters.completion_weight);
    take(file, "satisfaction_decay_per_s", parameters.satisfaction_decay_per_s);
    const Node& given = file.at("market");
    Market market{.task_types = whole(given, "task_types")};
    const auto player = [&](const Node& n, const char* types, const char* price) {
        Player made{position(n), std::vector<bool>(market.task_types), real(n, price)};
        for (const Node& type : n.at(types).items()) {
            made.types[static_cast<int>(type.number())] = true;
        }
        return made;
    };
    market.uavs = each(given.at("uavs"), [&](const Node& n) {
        Player uav = player(n, "tasks", "overbid");
        for (int server = 0; server < reference::length(given.at("servers").items()); ++server) {
            uav.links.push_back(link_of(n, server));
        }
        return uav;
    });
    market.servers = each(given.at("servers"), [&](const Node& n) { return player(n, "idle_apps", "ask"); });
    if (!market.uavs.empty() && given.at("uavs").items()[0].find("bids") != nullptr) {
        market.bids = each(given.at("uavs"), [](const Node& n) { return reals(n.at("bids")); });
    }
    return {parameters, market};
}

Given<reference::stackelberg::Parameters, reference::stackelberg::Market> to_stackelberg(const Node& file) {
    using namespace reference::stackelberg;
    Parameters parameters{
        .rational = says(file, "demand", "rational"), .exact = says(file, "pricing", "exact"), .radio = radio_of(file)};
    take(file, "transmit_power_w", parameters.transmit_power_w);
    take(file, "mining_reward_coins", parameters.mining_reward_coins);
    const auto uav = [](const Node& n) {
        return Uav{position(n), real(n, "bandwidth_mhz"), real(n, "compute_ghz"), real(n, "random_pick")};
    };
    const auto user = [](const Node& n) {
        return User{position(n),
                    real(n, "task_mbit"),
                    real(n, "cycles_per_bit"),
                    real(n, "upload_deadline_s"),
                    real(n, "compute_deadline_s"),
                    real(n, "upload_value_coins"),
                    real(n, "compute_value_coins"),
                    whole(n, "cluster"),
                    link_of(n, 0)};
    };
    return {parameters, {each(file.at("market").at("uavs"), uav), each(file.at("market").at("users"), user)}};
}

Given<reference::procurement::Parameters, reference::procurement::Market> to_procurement(const Node& file) {
    using namespace reference::procurement;
    Parameters parameters;
    take(file, "capacity_mbit", parameters.capacity);
    take(file, "max_bids", parameters.max_bids);
    take(file, "flight_coins_per_m", parameters.flight_coins_per_m);
    take(file, "alpha", parameters.alpha);
    const Node& market = file.at("market");
    const auto slot = [](const Node& n) {
        return Slot{reals(n.at("unit_costs")), reals(n.at(n.find("unit_bids") != nullptr ? "unit_bids" : "unit_costs")),
                    each(n.at("tasks"), [](const Node& task) {
                        return Task{position(task), real(task, "size_mbit")};
                    })};
    };
    return {
        parameters,
        {each(market.at("uavs"), position),
         each(market.at("uavs"), [](const Node& n) { return real(n, "battery_wh"); }), each(market.at("slots"), slot)}};
}

std::vector<std::vector<double>> solve_by_reference(const Node& file, const Names& schemes) {
    const std::string& model = file.at("model").text();
    if (model == "stackelberg") {
        const auto given = to_stackelberg(file);
        return solve(given.parameters, given.market, schemes);
    }
    return model == "double_auction" ? solve_each(to_double_auction(file), schemes)
           : model == "procurement"  ? solve_each(to_procurement(file), schemes)
           : model == "bargaining"   ? solve_each(to_bargaining(file), schemes)
                                     : solve_each(to_mission_planning(file), schemes);
}

}  // namespace skybid::test
