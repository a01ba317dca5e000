#include "host/models/procurement/market_file.hpp"

#include "host/data/position.hpp"

namespace skybid::procurement {
namespace {

std::vector<float> read_prices(const Field& list, int uavs) {
    std::vector<float> prices;
    for (const Field& price : list.items({uavs, uavs})) {
        prices.push_back(price.real({1e-7, 1e9}));
    }
    return prices;
}

SlotData read_slot(const Field& slot, int uavs) {
    slot.allow_only({"unit_costs", "unit_bids", "tasks"});
    const auto bids = slot.find("unit_bids");
    SlotData data{read_prices(slot["unit_costs"], uavs), bids ? read_prices(*bids, uavs) : std::vector<float>(), {}};
    for (const Field& task : slot["tasks"].items({0, max_users})) {
        task.allow_only({"user", "x_m", "y_m", "size_mbit"});
        const auto user = task.find("user");
        data.tasks.push_back({user ? user->index(0, std::numeric_limits<int>::max()) : count_of(data.tasks),
                              read_position(task), task["size_mbit"].real(size_bounds)});
    }
    return data;
}

Node slot_node(const SlotData& slot) {
    Node node = Node::Table{{"unit_costs", list_of(slot.unit_costs)}};
    if (!slot.unit_bids.empty()) {
        node.set("unit_bids", list_of(slot.unit_bids));
    }
    node.set(
        "tasks", list_of(count_of(slot.tasks), [&](int i) {
            const Task& task = slot.tasks[i];
            return Node::Table{
                {"user", task.user}, {"x_m", task.position.x}, {"y_m", task.position.y}, {"size_mbit", task.size_mbit}};
        }));
    return node;
}

}  // namespace

Community read_market(const Field& market) {
    market.allow_only({"uavs", "slots"});
    Community community;
    for (const Field& uav : market["uavs"].items({0, max_uavs})) {
        uav.allow_only({"x_m", "y_m", "battery_wh"});
        community.uav_starts.push_back(read_position(uav));
        community.battery_wh.push_back(uav["battery_wh"].real(battery_bounds));
    }
    for (const Field& slot : market["slots"].items({1, max_slots})) {
        community.slots.push_back(read_slot(slot, count_of(community.uav_starts)));
    }
    return community;
}

Node market_node(const Community& community) {
    const auto uav_node = [&](int i) {
        return Node::Table{{"x_m", community.uav_starts[i].x},
                           {"y_m", community.uav_starts[i].y},
                           {"battery_wh", community.battery_wh[i]}};
    };
    return Node::Table{
        {"uavs", list_of(count_of(community.uav_starts), uav_node)},
        {"slots", list_of(count_of(community.slots), [&](int i) { return slot_node(community.slots[i]); })}};
}

Node winners_node(const Cleared& cleared) {
    if (cleared.wins == nullptr) {
        return Node::Table{{"winners", {}}};
    }
    return Node::Table{{"winners", list_of(count_of(*cleared.wins), [&](int i) {
                            const Win& win = (*cleared.wins)[i];
                            const Lot& lot = cleared.round.lots[win.lot];
                            Node::List tasks;
                            for_each_member(lot.members, [&](int task) { tasks.emplace_back(task); });
                            return Node::Table{{"uav", lot.uav},
                                               {"tasks", tasks},
                                               {"x_m", lot.offer.service_point.x},
                                               {"y_m", lot.offer.service_point.y},
                                               {"payment", win.payment}};
                        })}};
}

}  // namespace skybid::procurement
