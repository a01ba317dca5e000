#include "host/engine/scheme_table.hpp"
#include "host/models/procurement/policy.hpp"

namespace skybid::procurement {
namespace {

std::vector<Award> call_plain(const SchemeInfo& /*info*/, const Scheme& scheme, const Market& market) {
    return scheme(market);
}

ArrayViews show_arrays(std::span<const Market> markets) {
    ViewMaker views(markets);
    const int uavs = views.fixed_axis("uavs", count_of(markets[0].uavs));
    const int bids = views.axis("bids", [](const Market& market) { return count_of(market.bids); });
    const int tasks = views.axis("tasks", [](const Market& market) { return count_of(market.task_sizes_mbit); });
    views.add("slot", [](const Market& market) { return market.slot; });
    views.add("slots", [](const Market& market) { return market.slots; });
    views.add("cloud_coins_per_mbit", [](const Market& market) { return market.cloud_coins_per_mbit; });
    views.add("task_sizes_mbit", tasks, [](const Market& market, int task) { return market.task_sizes_mbit[task]; });
    views.add_member("unit_price", uavs, &Market::uavs, &Bidder::unit_price);
    views.add_member("budget_j", uavs, &Market::uavs, &Bidder::budget_j);
    views.add_member("left_j", uavs, &Market::uavs, &Bidder::left_j);
    views.add("bid_uav", bids, [](const Market& market, int bid) { return Index{market.bids[bid].uav}; });
    views.scatter<bool>("bid_tasks", {bids, tasks}, [](const Market& market, Slab<bool> holds) {
        for (int bid = 0; bid < count_of(market.bids); ++bid) {
            for (const int task : market.bids[bid].tasks) {
                holds(bid, task) = true;
            }
        }
    });
    views.add_member("load_mbit", bids, &Market::bids, &Bid::load_mbit);
    views.add_member("flight_m", bids, &Market::bids, &Bid::flight_m);
    views.add_member("energy_j", bids, &Market::bids, &Bid::energy_j);
    views.add_member("claim", bids, &Market::bids, &Bid::claim);
    views.add_count("bid_count", bids);
    views.add_count("task_count", tasks);
    return views.finish();
}

void read_arrays(Answer& answer, const Market& market, std::vector<Award>& awards) {
    awards.clear();
    if (!answer.has("bid")) {
        answer.allow_only({"awards", "bid", "payment"});
        answer.allow_alone("awards");
        const Grid rows = answer.rows("awards", {"bid", "payment"});
        for (int i = 0; i < rows.lengths[0]; ++i) {
            awards.push_back({answer.index(rows, i, 0), rows(i, 1)});
        }
        return;
    }
    answer.allow_only({"bid", "payment"});
    const Grid bids = answer.grid("bid", {"uavs"});
    const Grid payments = answer.amounts("payment", {"uavs"});
    for (int uav = 0; uav < count_of(market.uavs); ++uav) {
        const int bid = answer.index(bids, uav);
        if (bid >= 0 && bid < count_of(market.bids) && market.bids[bid].uav != uav) {
            answer.refuse_as_infeasible(
                fmt::format("in slot {}, bid {} goes to UAV {}, which did not make it", market.slot, bid, uav));
        }
        if (bid != none) {
            awards.push_back({bid, payments(uav)});
        }
    }
}

Translation<Market, std::vector<Award>> translate_policy(const Node& parameters, const Field& settings) {
    const Translation<Market, std::vector<Award>>& translation =
        policy_rules(read_with(read_parameters, parameters), settings);
    return translation;
}

}  // namespace

std::vector<SchemeEntry> with_users_schemes(std::vector<SchemeEntry> table, const UserSchemes& added) {
    return make_scheme_table(
        std::move(table), added,
        SchemeForms<SchemeEntry, Scheme>{"procurement", call_plain, {show_arrays, read_arrays}, {}, translate_policy});
}

}  // namespace skybid::procurement
