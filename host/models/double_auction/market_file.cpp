#include "host/models/double_auction/market_file.hpp"

#include <algorithm>
#include <tuple>

namespace skybid::double_auction {
namespace {

float optional_number(const Field& player, std::string_view key, Interval<double> bounds) {
    const auto given = player.find(key);
    return given ? given->real(bounds) : 0;
}

}  // namespace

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

GivenMarket read_market(const Field& market, const Parameters& parameters) {
    market.allow_only({"task_types", "uavs", "servers", "consensus_seed"});
    const auto task_types = market.find("task_types");
    GivenMarket given{.task_types = task_types ? task_types->index(1, max_task_types) : parameters.task_types,
                      .consensus_seed = ledger::read_consensus_seed(market)};
    for (const Field& server : market["servers"].items({0, max_players})) {
        server.allow_only({"x_m", "y_m", "idle_apps", "ask"});
        given.servers.push_back({optional_number(server, "x_m", coordinate_bounds),
                                 optional_number(server, "y_m", coordinate_bounds),
                                 read_types(server["idle_apps"], given.task_types), server["ask"].real(price_bounds)});
    }
    for (const Field& uav : market["uavs"].items({0, max_players})) {
        uav.allow_only({"x_m", "y_m", "tasks", "overbid", "bids"});
        const auto bids = uav.find("bids");
        if (given.uavs.empty() && bids) {
            given.bids.emplace();
        }
        if (bids.has_value() != given.bids.has_value()) {
            uav.reject(fmt::format("has {} bids, unlike the first UAV; give bids for all UAVs or for none",
                                   bids ? "its own" : "no"));
        }
        for (const Field& bid :
             bids ? bids->items({count_of(given.servers), count_of(given.servers)}) : std::vector<Field>()) {
            given.bids->push_back(bid.real(price_bounds));
        }
        given.uavs.push_back({optional_number(uav, "x_m", coordinate_bounds),
                              optional_number(uav, "y_m", coordinate_bounds),
                              read_types(uav["tasks"], given.task_types)});
        given.overbids.push_back(optional_number(uav, "overbid", {0, 1e3}));
    }
    return given;
}

Node market_node(const Book& book, OwnBids bids, u32 consensus_seed) {
    const auto uav = [&](int v) {
        Node node = Node::Table{{"x_m", book.uavs.x_m[v]},
                                {"y_m", book.uavs.y_m[v]},
                                {"tasks", types_node(book.uavs.types[v])},
                                {"overbid", book.uavs.price[v]}};
        if (bids == OwnBids::written) {
            node.set("bids", list_of(book.server_count, [&](int e) { return book.bid(v, e); }));
        }
        return node;
    };
    const auto server = [&](int e) {
        return Node::Table{{"x_m", book.servers.x_m[e]},
                           {"y_m", book.servers.y_m[e]},
                           {"idle_apps", types_node(book.servers.types[e])},
                           {"ask", book.ask(e)}};
    };
    return Node::Table{{"task_types", book.task_types},
                       {"uavs", list_of(book.uav_count, uav)},
                       {"servers", list_of(book.server_count, server)},
                       {"consensus_seed", consensus_seed}};
}

Trades in_listed_order(Trades trades) {
    std::sort(trades.begin(), trades.end(), [](const Trade& a, const Trade& b) {
        return std::tie(a.task_type, a.seller) < std::tie(b.task_type, b.seller);
    });
    return trades;
}

Node trades_node(const Trades& trades) {
    return list_of(count_of(trades), [&](int i) {
        const Trade& trade = trades[i];
        return Node::Table{{"buyer", trade.buyer},
                           {"seller", trade.seller},
                           {"task_type", trade.task_type},
                           {"payment", trade.payment},
                           {"receipt", trade.receipt}};
    });
}

}  // namespace skybid::double_auction
