#include "host/models/stackelberg/market_file.hpp"

#include <algorithm>
#include <tuple>

#include "host/data/position.hpp"

namespace skybid::stackelberg {

Community read_market(const Field& market) {
    market.allow_only({"uavs", "users", "genetic_seed", "consensus_seed"});
    const auto seed = market.find("genetic_seed");
    Community community{.genetic_seed = seed ? static_cast<u32>(seed->integer({0, 0xffffffff})) : 0,
                        .consensus_seed = ledger::read_consensus_seed(market)};
    for (const Field& uav : market["uavs"].items({0, max_uavs})) {
        uav.allow_only({"x_m", "y_m", "bandwidth_mhz", "compute_ghz", "random_pick"});
        community.uavs.push_back({read_position(uav), uav["bandwidth_mhz"].real(capacity_bounds),
                                  uav["compute_ghz"].real(capacity_bounds), uav["random_pick"].real({0, 1})});
    }
    for (const Field& user : market["users"].items({0, max_users})) {
        user.allow_only({"x_m", "y_m", "task_mbit", "cycles_per_bit", "upload_deadline_s", "compute_deadline_s",
                         "upload_value_coins", "compute_value_coins", "cluster"});
        community.users.push_back(
            {read_position(user), user["task_mbit"].real(task_bounds), user["cycles_per_bit"].real(cycles_bounds),
             user["upload_deadline_s"].real(deadline_bounds), user["compute_deadline_s"].real(deadline_bounds),
             user["upload_value_coins"].real(value_bounds), user["compute_value_coins"].real(value_bounds)});
        community.labels.push_back(user["cluster"].index(0, std::numeric_limits<int>::max()));
    }
    return community;
}

Node market_node(const Community& community) {
    const auto uav_node = [&](int j) {
        const Uav& uav = community.uavs[j];
        return Node::Table{{"x_m", uav.position.x},
                           {"y_m", uav.position.y},
                           {"bandwidth_mhz", uav.bandwidth_mhz},
                           {"compute_ghz", uav.compute_ghz},
                           {"random_pick", uav.random_pick}};
    };
    const auto user_node = [&](int i) {
        const User& user = community.users[i];
        return Node::Table{{"x_m", user.position.x},
                           {"y_m", user.position.y},
                           {"task_mbit", user.task_mbit},
                           {"cycles_per_bit", user.cycles_per_bit},
                           {"upload_deadline_s", user.upload_deadline_s},
                           {"compute_deadline_s", user.compute_deadline_s},
                           {"upload_value_coins", user.upload_value_coins},
                           {"compute_value_coins", user.compute_value_coins},
                           {"cluster", community.labels[i]}};
    };
    return Node::Table{{"uavs", list_of(count_of(community.uavs), uav_node)},
                       {"users", list_of(count_of(community.users), user_node)},
                       {"genetic_seed", community.genetic_seed},
                       {"consensus_seed", community.consensus_seed}};
}

Node outcome_node(Settlement settlement) {
    Node::List pairs;
    for (int uav = 0; uav < count_of(settlement.matching); ++uav) {
        if (settlement.matching[uav] != none) {
            pairs.emplace_back(Node::Table{{"uav", uav}, {"cluster", settlement.matching[uav]}});
        }
    }
    std::sort(settlement.trades.begin(), settlement.trades.end(),
              [](const Trade& a, const Trade& b) { return std::tie(a.uav, a.user) < std::tie(b.uav, b.user); });
    return Node::Table{{"pairs", pairs}, {"trades", list_of(count_of(settlement.trades), [&](int i) {
                                              const Trade& trade = settlement.trades[i];
                                              return Node::Table{
                                                  {"user", trade.user},
                                                  {"uav", trade.uav},
                                                  {"bandwidth_mhz", trade.bandwidth_mhz},
                                                  {"compute_ghz", trade.compute_ghz},
                                                  {"bandwidth_price", static_cast<float>(trade.bandwidth_price)},
                                                  {"compute_price", static_cast<float>(trade.compute_price)}};
                                          })}};
}

}  // namespace skybid::stackelberg
