#include "host/models/double_auction/community.hpp"

#include "host/radio/link_fields.hpp"

namespace skybid::double_auction {

u32 read_types(const Field& list, int task_types) {
    u32 types = 0;
    for (const Field& type : list.items({0, 1000})) {
        const u32 bit = type_bit(type.index(0, task_types - 1));
        if ((types & bit) != 0) {
            type.reject("is repeated; list each type once");
        }
        types |= bit;
    }
    return types;
}

Node types_node(u32 types) {
    Node::List list;
    for_each_type(types, [&](int type) { list.emplace_back(type); });
    return list;
}

Sizes drawn_sizes(const Context& context) {
    const Parameters& parameters = context.parameters;
    return {parameters.uav_capacity(),
            parameters.servers,
            parameters.task_types,
            false,
            context.any_rule(&Rule::inflates),
            context.any_rule(&Rule::assigns),
            parameters.seller_choice,
            parameters.radio.chances()};
}

Sizes given_sizes(const Context& context, const Node& market) {
    const std::span<const Node> uavs = items_in(market, "uavs", max_players);
    Sizes sizes{count_of(uavs),
                count_of(items_in(market, "servers", max_players)),
                context.parameters.task_types,
                !uavs.empty() && uavs[0].find("bids") != nullptr,
                context.any_rule(&Rule::inflates),
                context.any_rule(&Rule::assigns),
                context.parameters.seller_choice};
    if (!sizes.has_own_bids) {
        sizes.chances = context.parameters.radio.chances();
    }
    if (market.find("task_types") != nullptr) {
        sizes.task_types = static_cast<int>(number_in(market, "task_types", {1, max_task_types}));
    }
    return sizes;
}

void declare_fields(Fields& fields, Community community) {
    Sizes& sizes = community.sizes;
    const Players uavs = community.players.uavs;
    const Players servers = community.players.servers;
    const auto types = [&](Fields& player, const char* key, u32& mask) {
        player.any(
            key, [&](const Field& list) { mask = read_types(list, sizes.task_types); },
            [&] { return types_node(mask); });
    };
    fields.whole("task_types", sizes.task_types, {1, max_task_types}, Fields::optional);
    fields.records("uavs", *community.players.uav_counts, {0, max_players}, [&](Fields& uav, int v) {
        uav.position(uavs.x_m[v], uavs.y_m[v], Fields::optional);
        types(uav, "tasks", uavs.types[v]);
        uav.real("overbid", uavs.price[v], {0, 1e3}, Fields::optional);
        const bool has_bids = uav.optional_reals("bids", row(community.truth.bids, v, sizes.servers), sizes.servers,
                                                 price_bounds, sizes.has_own_bids || uav.writes_derived());
        uav.require(has_bids == sizes.has_own_bids, "differs from the first UAV; give bids for all UAVs or for none");
        if (!uav.writes_derived()) {
            declare_links(uav, community.draws, i64{v} * sizes.servers, sizes.servers);
        }
    });
    fields.records("servers", sizes.servers, {0, max_players}, [&](Fields& server, int e) {
        server.position(servers.x_m[e], servers.y_m[e], Fields::optional);
        types(server, "idle_apps", servers.types[e]);
        server.real("ask", servers.price[e], price_bounds);
    });
    fields.seed("consensus_seed", *community.players.consensus_seeds);
}

}  // namespace skybid::double_auction
