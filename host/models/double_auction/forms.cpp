#include "host/engine/scheme_table.hpp"
#include "host/models/double_auction/model.hpp"

namespace skybid::double_auction {
namespace {

Trades call_plain(const SchemeInfo& /*info*/, const Scheme& scheme, const Market& market) { return scheme(market); }

ArrayViews show_arrays(std::span<const Market> markets) {
    ViewMaker views(markets);
    const int uavs = views.axis("uavs", [](const Market& market) { return count_of(market.uavs); });
    const int servers = views.fixed_axis("servers", count_of(markets[0].servers));
    const int types = views.fixed_axis("types", markets[0].task_types);
    views.add("bids", uavs, servers, [](const Market& market, int v, int e) { return market.bid(v, e); });
    views.add_member("asks", servers, &Market::servers, &Server::ask);
    views.add("tasks", uavs, types, [](const Market& market, int v, int k) { return market.uavs[v].has_task(k); });
    views.add("idle_apps", servers, types,
              [](const Market& market, int e, int k) { return market.servers[e].is_idle(k); });
    views.add_member("uav_x_m", uavs, &Market::uavs, &Uav::x_m);
    views.add_member("uav_y_m", uavs, &Market::uavs, &Uav::y_m);
    views.add_member("server_x_m", servers, &Market::servers, &Server::x_m);
    views.add_member("server_y_m", servers, &Market::servers, &Server::y_m);
    views.add_count("uav_count", uavs);
    return views.finish();
}

void read_arrays(Answer& answer, const Market& market, Trades& trades) {
    trades.clear();
    if (!answer.has("seller")) {
        answer.allow_only({"trades", "seller", "payment", "receipt"});
        answer.allow_alone("trades");
        const Grid rows = answer.rows("trades", {"buyer", "seller", "task_type", "payment", "receipt"});
        for (int i = 0; i < rows.lengths[0]; ++i) {
            trades.push_back(
                {answer.index(rows, i, 0), answer.index(rows, i, 1), answer.index(rows, i, 2), rows(i, 3), rows(i, 4)});
        }
        return;
    }
    answer.allow_only({"seller", "payment", "receipt"});
    const Grid sellers = answer.grid("seller", {"uavs", "types"});
    const Grid payments = answer.amounts("payment", {"uavs", "types"});
    const Grid receipts = answer.amounts("receipt", {"uavs", "types"});
    for (int v = 0; v < count_of(market.uavs); ++v) {
        for (int k = 0; k < market.task_types; ++k) {
            if (const int seller = answer.index(sellers, v, k); seller != none) {
                trades.push_back({v, seller, k, payments(v, k), receipts(v, k)});
            }
        }
    }
}

}  // namespace

std::vector<SchemeEntry> with_users_schemes(std::vector<SchemeEntry> table, const UserSchemes& added) {
    return make_scheme_table(
        std::move(table), added,
        SchemeForms<SchemeEntry, Scheme>{"double_auction", call_plain, {show_arrays, read_arrays}});
}

}  // namespace skybid::double_auction
