#include "host/models/procurement/duals.hpp"
#include "host/models/procurement/schemes.hpp"

namespace skybid::procurement {
namespace {

Node winners_node(const Cleared& cleared) {
    if (cleared.wins == nullptr) {
        return {};
    }
    Node::List winners;
    for (const Win& win : *cleared.wins) {
        const Lot& lot = cleared.round.lots[win.lot];
        Node::List tasks;
        for_each_member(lot.members, [&](int task) { tasks.emplace_back(task); });
        winners.emplace_back(Node::Table{{"uav", lot.uav},
                                         {"tasks", tasks},
                                         {"x_m", lot.offer.service_point.x},
                                         {"y_m", lot.offer.service_point.y},
                                         {"payment", win.payment}});
    }
    return winners;
}

Node duals_node(const Round& round) {
    const Duals duals = find_duals(round);
    return Node::Table{{"task_prices", list_of(duals.task_prices)},
                       {"offer_slacks", list_of(duals.lot_slacks)},
                       {"markups", list_of(count_of(round.uavs), [&](int uav) { return round.markups[uav]; })},
                       {"alpha", duals.alpha}};
}

}  // namespace

std::vector<Quantity> declared_metrics() {
    return {
        {"social_cost", "Social cost", "coins", Better::lower, "The winners' true costs plus the cloud's bill"},
        {"payments", "Payments", "coins", Better::neither, "Paid to UAVs"},
        {"buyer_cost", "Buyer's cost", "coins", Better::lower, "Payments plus the cloud's bill"},
        {"uav_utility", "UAV utility", "coins", Better::higher, "Payments less the winners' true costs"},
        {"served_share", "Share served", "", Better::higher, "Tasks in some winning set", Scale::share},
        {"working_share", "Share of UAVs working", "", Better::neither, "Wins over UAVs and slots", Scale::share},
        {"flight_km", "Distance flown", "km", Better::lower, "Flown by all winners"},
        {"drained_share", "Share of UAVs drained", "", Better::lower,
         "UAVs that end with too little energy for a full job", Scale::share},
        {"anonymity_sets", "Anonymity sets", "", Better::higher, "Offers that a UAV sees in a slot, if it sees any"},
        {"identification_risk", "Identification risk", "", Better::lower,
         "The mean of one over that: the paper's subset anonymity", Scale::share}};
}

std::vector<Quantity> declared_series() {
    return {
        {"cumulative_social_cost", "Cumulative social cost", "coins", Better::lower, "Up to and including each slot"},
        {"served_share", "Share served", "", Better::higher, "Of each slot's tasks", Scale::share},
        {"drained_share", "Share of UAVs drained", "", Better::lower, "After each slot", Scale::share}};
}

Node outcome(Clearing& clearing, int slot) {
    if (clearing.is_bound(slot)) {
        return Node::Table{};
    }
    Node::List slots;
    replay(clearing.context, clearing.community(), clearing.index(), {{&clearing.context.scheme(slot)}},
           [&](const Cleared& cleared) {
               Node& own = slots.emplace_back(Node::Table{{"winners", winners_node(cleared)}});
               if (clearing.context.parameters.duals && clearing.context.scheme(slot).rule.method == Method::ptero) {
                   own.set("duals", duals_node(cleared.round));
               }
           });
    return Node::Table{{"slots", slots}};
}

}  // namespace skybid::procurement
