// Written against the headers of release 0.2.0. It stands for users' programs, so it is never edited.
#include <algorithm>
#include <skybid/program.hpp>

namespace {

namespace auction = skybid::double_auction;
namespace pricing = skybid::stackelberg;
namespace hiring = skybid::procurement;
namespace bargaining = skybid::bargaining;
namespace missions = skybid::mission_planning;

template <class List>
int size_of(const List& list) {
    return static_cast<int>(list.size());
}

/// UAV i trades with server i, at a price that is drawn from the range of the asks.
std::vector<auction::Trade> trade_at_drawn_price(const auction::Market& market, skybid::Turn& turn) {
    const std::vector<double> asks = turn.parameter_list("ask");
    const double price = asks[0] + (asks[1] - asks[0]) * turn.uniform();
    const int pairs = std::min(static_cast<int>(turn.parameter("servers")), size_of(market.uavs));
    const int first = turn.parameter_text("seller_choice") == "best_gain" ? static_cast<int>(turn.trial() % 2) : 0;
    std::vector<auction::Trade> trades;
    for (int i = first; i < pairs; ++i) {
        if (market.uavs[i].has_task(0) && market.servers[i].is_idle(0) && market.servers[i].ask <= price &&
            price <= market.bid(i, i)) {
            trades.push_back({i, i, 0, price, price});
        }
    }
    return trades;
}

/// UAV i serves cluster i. It gives a discount that grows with what it has left over.
pricing::full::Decision serve_at_discount(const pricing::full::Market& market, skybid::Turn& turn) {
    pricing::full::Decision decision{.clusters = std::vector<int>(market.uavs, -1)};
    for (int uav = 0; uav < market.uavs; ++uav) {
        decision.clusters[uav] = uav < market.clusters ? uav : -1;
        const auto [bandwidth_mhz, compute_ghz] = market.sellers[uav];
        double needed = 0;
        for (const pricing::full::Buyer& buyer : market.buyers) {
            if (buyer.cluster == uav && buyer.bandwidth.worth > 0 && buyer.compute.limit_price > 0) {
                needed += buyer.bandwidth.least / bandwidth_mhz + buyer.compute.least / compute_ghz;
            }
        }
        const double factor = std::clamp(needed + turn.uniform(), 0.5, 1.0);
        for (int cluster = 0; cluster < market.clusters; ++cluster) {
            const pricing::Offer& offer = market.offer(uav, cluster);
            decision.prices.push_back({.bandwidth = factor * offer.bandwidth_price, .compute = offer.compute_price});
        }
    }
    return decision;
}

/// The first bid of another UAV than the last winner.
std::vector<hiring::Award> hire_in_turn(const hiring::Market& market, skybid::Turn& turn) {
    int& last = turn.state<int>();
    for (int i = 0; i < size_of(market.bids); ++i) {
        if (market.bids[i].uav != last) {
            last = market.bids[i].uav;
            return {{i, market.bids[i].claim * (1 + turn.uniform())}};
        }
    }
    return {};
}

/// The first task that is worth it gets its best option, at half the price. UAVs drift towards their destinations.
bargaining::full::Decision grant_at_half_price(const bargaining::full::Market& market, skybid::Turn& /*turn*/) {
    bargaining::full::Decision decision{.local_first = market.slot < market.slots / 2};
    for (const bargaining::full::Task& task : market.tasks) {
        const bool is_near = task.x_m + task.y_m > task.power_dbm && task.upload_s[0] > 0 && task.user >= 0;
        const bool is_urgent = task.gigacycles * task.size_mbit > task.user_ghz * task.left_s;
        if (decision.grants.empty() && !task.options.empty() && is_near && is_urgent) {
            const bargaining::Option& option = task.options[0];
            decision.grants.push_back({.task = task.id, .server = option.server});
            if (option.server >= 0) {
                decision.grants[0].terms = {.ghz = option.ghz, .price_usd_per_ghz = option.price_usd_per_ghz / 2};
            }
        }
    }
    for (const bargaining::full::Site& site : market.sites.subspan(1)) {
        const double share = market.ends_epoch && site.cpu_ghz > 0 ? 1e-3 : 0;
        decision.moves.push_back({share * (site.end_x_m - site.x_m), share * (site.end_y_m - site.y_m)});
    }
    return decision;
}

/// Areas pass from one UAV to the next with each trial.
std::vector<missions::Mission> fly_in_rotation(const missions::Market& market, skybid::Turn& turn) {
    std::vector<missions::Mission> flown;
    for (int uav = 0; uav < std::min(size_of(market.uavs), size_of(market.areas)); ++uav) {
        const auto area = static_cast<int>((uav + turn.trial()) % market.areas.size());
        if (market.quote(uav, area)) {
            flown.push_back({uav, area});
        }
    }
    return flown;
}

}  // namespace

int main(int argc, char** argv) {
    return skybid::Program()
        .add_full("full", "Trades at a drawn price", trade_at_drawn_price)
        .add_full("full", "Serves at a discount", serve_at_discount)
        .add_full("full", "Hires in turn", hire_in_turn)
        .add_full("full", "Grants at half the price", grant_at_half_price)
        .add_full("full", "Flies in rotation", fly_in_rotation)
        .set_version("full", "1")
        .set_label("full", "A full scheme")
        .run(argc, argv);
}
