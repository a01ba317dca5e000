#include "host/engine/scheme_table.hpp"
#include "host/models/stackelberg/model.hpp"

namespace skybid::stackelberg {
namespace {

full::Decision call_plain(const SchemeInfo& /*info*/, const Scheme& scheme, const full::Market& market) {
    return {scheme(market)};
}

ArrayViews show_arrays(std::span<const full::Market> markets) {
    ViewMaker views(markets);
    const int uavs = views.fixed_axis("uavs", markets[0].uavs);
    const int clusters = views.axis("clusters", [](const full::Market& market) { return market.clusters; });
    const int users = views.fixed_axis("users", count_of(markets[0].buyers));
    const auto add_offers = [&](std::string_view name, double Offer::*part) {
        views.add(name, uavs, clusters, [=](const Market& market, int j, int c) { return market.offer(j, c).*part; });
    };
    add_offers("bandwidth_price", &Offer::bandwidth_price);
    add_offers("compute_price", &Offer::compute_price);
    add_offers("payment", &Offer::payment);
    add_offers("users_utility", &Offer::users_utility);
    add_offers("flight_cost", &Offer::flight_cost);
    add_offers("uav_utility", &Offer::uav_utility);
    add_offers("uav_gain", &Offer::uav_gain);
    views.add("random_picks", uavs, [](const Market& market, int j) { return market.random_picks[j]; });
    views.add_member("bandwidth_mhz", uavs, &full::Market::sellers, &full::Seller::bandwidth_mhz);
    views.add_member("compute_ghz", uavs, &full::Market::sellers, &full::Seller::compute_ghz);
    views.add("user_cluster", users, [](const full::Market& market, int i) { return Index{market.buyers[i].cluster}; });
    const auto add_demands = [&](std::string_view name, full::Demand full::Buyer::*resource,
                                 float full::Demand::*part) {
        views.add(name, users, [=](const full::Market& market, int i) { return market.buyers[i].*resource.*part; });
    };
    add_demands("bandwidth_least", &full::Buyer::bandwidth, &full::Demand::least);
    add_demands("bandwidth_worth", &full::Buyer::bandwidth, &full::Demand::worth);
    add_demands("bandwidth_limit_price", &full::Buyer::bandwidth, &full::Demand::limit_price);
    add_demands("compute_least", &full::Buyer::compute, &full::Demand::least);
    add_demands("compute_worth", &full::Buyer::compute, &full::Demand::worth);
    add_demands("compute_limit_price", &full::Buyer::compute, &full::Demand::limit_price);
    views.add_count("cluster_count", clusters);
    return views.finish();
}

/// A UAV may ask one price of all clusters.
void read_prices(const Answer& answer, std::string_view name, const Market& market, double full::Prices::*part,
                 std::span<full::Prices> prices) {
    if (!answer.has(name)) {
        return;
    }
    const bool is_by_pair = answer.rank(name) > 1 || (answer.drops_single_axes() && market.uavs == 1);
    const Grid given = is_by_pair ? answer.amounts(name, {"uavs", "clusters"}) : answer.amounts(name, {"uavs"});
    for (int pair = 0; pair < count_of(prices); ++pair) {
        prices[pair].*part = given(pair / market.clusters, pair % market.clusters);
    }
}

void read_arrays(Answer& answer, const full::Market& market, full::Decision& decision) {
    answer.allow_only({"cluster", "bandwidth_price", "compute_price"});
    const Grid clusters = answer.grid("cluster", {"uavs"});
    decision = {};
    for (int uav = 0; uav < market.uavs; ++uav) {
        decision.clusters.push_back(answer.index(clusters, uav));
    }
    if (answer.has("bandwidth_price") || answer.has("compute_price")) {
        for (const Offer& offer : market.offers) {
            decision.prices.push_back({offer.bandwidth_price, offer.compute_price});
        }
        read_prices(answer, "bandwidth_price", market, &full::Prices::bandwidth, decision.prices);
        read_prices(answer, "compute_price", market, &full::Prices::compute, decision.prices);
    }
}

}  // namespace

std::vector<SchemeEntry> with_users_schemes(std::vector<SchemeEntry> table, const UserSchemes& added) {
    return make_scheme_table(std::move(table), added,
                             SchemeForms<SchemeEntry, Scheme>{"stackelberg", call_plain, {show_arrays, read_arrays}});
}

}  // namespace skybid::stackelberg
