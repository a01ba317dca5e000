#include "host/models/bargaining/history.hpp"

namespace skybid::bargaining {

std::vector<Quantity> declared_metrics() {
    return {
        {"system_utility", "System utility", "", Better::higher,
         "Users' QoE plus servers' revenue, over started tasks"},
        {"user_qoe", "User QoE", "", Better::higher, "Time to spare, less energy and payment"},
        {"server_revenue", "Server revenue", "", Better::higher, "Income less energy"},
        {"completion_ratio", "Completion ratio", "", Better::higher, "Tasks that started", Scale::share},
        {"offload_ratio", "Offloading ratio", "", Better::neither, "Tasks that started on a server", Scale::share},
        {"uav_ratio", "Share of tasks on UAVs", "", Better::neither, "Tasks that started on a UAV", Scale::share},
        {"mean_delay_s", "Mean delay", "s", Better::lower, "Waiting, upload and computing, of a started task"},
        {"processing_rate_ghz", "Processing rate", "GHz", Better::higher, "Work started, over the trial's length"},
        {"mean_price_usd_per_ghz", "Mean price", "USD/GHz", Better::neither, "All payments over all frequency sold"},
        {"flight_energy_j", "Flight energy", "J", Better::lower, "Of all UAVs"},
        {"blocking_pairs", "Blocking pairs", "", Better::lower,
         "Tasks and servers that would rather have each other, over all slots"}};
}

std::vector<Quantity> declared_series() {
    return {{"system_utility", "Cumulative system utility", "", Better::higher, "Up to and including each slot"},
            {"user_qoe", "Cumulative user QoE", "", Better::higher, "Up to and including each slot"},
            {"server_revenue", "Cumulative server revenue", "", Better::higher, "Up to and including each slot"}};
}

Node outcome(Clearing& clearing, int slot) {
    History history;
    if (!clearing.replay(slot, history)) {
        return Node::Table{};
    }
    Node::List tasks;
    for (const History::Start& start : history.starts) {
        const Choice& choice = start.choice;
        tasks.emplace_back(Node::Table{{"task", choice.task},
                                       {"slot", start.slot},
                                       {"server", choice.server == own_core ? Node() : Node(choice.server)},
                                       {"ghz", choice.deal.ghz},
                                       {"price_usd_per_ghz", choice.deal.price},
                                       {"qoe", choice.deal.qoe},
                                       {"revenue", choice.deal.revenue}});
    }
    Node::List uavs;
    for (const Path& flight : history.flights) {
        uavs.emplace_back(
            Node::Table{{"path_m", list_of(count_of(flight), [&](int i) { return point_node(flight[i]); })}});
    }
    return Node::Table{{"tasks", tasks}, {"uavs", uavs}};
}

}  // namespace skybid::bargaining
