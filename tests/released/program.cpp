// Written against the headers of release 0.1.0. It stands for users' programs, so it is never edited.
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

/// UAV i trades with server i, if it is near enough.
std::vector<auction::Trade> trade_in_pairs(const auction::Market& market) {
    std::vector<auction::Trade> trades;
    for (int i = 0; i < std::min(size_of(market.uavs), size_of(market.servers)); ++i) {
        const auto [uav_x_m, uav_y_m, tasks] = market.uavs[i];
        const auto [server_x_m, server_y_m, idle_apps, ask] = market.servers[i];
        const bool near = std::max(uav_x_m - server_x_m, uav_y_m - server_y_m) < 200;
        for (int type = 0; type < market.task_types && near && (tasks & idle_apps) != 0; ++type) {
            if (market.uavs[i].has_task(type) && market.servers[i].is_idle(type) && market.bid(i, i) > ask) {
                trades.push_back({i, i, type, market.bids[i * market.servers.size() + i], ask});
            }
        }
    }
    return trades;
}

/// UAV i serves cluster i, if both gain or chance says so.
std::vector<int> serve_in_order(const pricing::Market& market) {
    std::vector<int> clusters(market.uavs, -1);
    for (int i = 0; i < std::min(market.uavs, market.clusters); ++i) {
        const pricing::Offer& offer = market.offer(i, i);
        const bool sells = offer.bandwidth_price > 0 && offer.compute_price > 0 && offer.payment > offer.flight_cost;
        const bool both_gain = offer.users_utility > 0 && offer.uav_gain > 0 && offer.uav_utility > 0;
        if ((sells && both_gain) || market.random_picks[i] < 1.0 / size_of(market.offers)) {
            clusters[i] = i;
        }
    }
    return clusters;
}

/// The first bid that beats the cloud and spares its battery wins.
std::vector<hiring::Award> hire_one(const hiring::Market& market) {
    for (int i = 0; i < size_of(market.bids); ++i) {
        const hiring::Bid& bid = market.bids[i];
        const hiring::Bidder& uav = market.uavs[bid.uav];
        const bool spares = bid.energy_j * (market.slots - market.slot) < uav.left_j && uav.left_j <= uav.budget_j;
        const double cloud = market.cloud_coins_per_mbit * bid.load_mbit;
        if (spares && bid.claim < cloud && bid.flight_m < 700) {
            return {{.bid = i, .payment = bid.claim + uav.unit_price * market.task_sizes_mbit[bid.tasks[0]]}};
        }
    }
    return {};
}

/// The first option that fits and is worth its price is granted.
std::vector<int> grant_one(const bargaining::Market& market) {
    for (int i = 0; i < size_of(market.options); ++i) {
        const bargaining::Option& option = market.options[i];
        if (option.server < 0 || (option.task + option.user + market.slot) % 7 == 0) {
            continue;
        }
        const bargaining::Vacancy& vacancy = market.servers[option.server];
        if (vacancy.idle_cores > 0 && option.ghz <= vacancy.free_ghz &&
            option.qoe + option.revenue > option.price_usd_per_ghz / 100) {
            return {i};
        }
    }
    return {};
}

/// The first UAV stays at home while the first area computes for itself; UAV i flies the paper's plan over area i.
std::vector<missions::Mission> fly_in_order(const missions::Market& market) {
    const missions::Physics& physics = market.physics;
    const std::size_t slots = physics.max_slots;
    const missions::Area& home = market.areas[0];
    missions::Plan plan{
        .path_m = std::vector(slots, std::array<double, 2>{market.uavs[0].base_x_m, market.uavs[0].base_y_m}),
        .upload_share = std::vector<double>(slots * home.size()),
        .compute_share = std::vector<double>(slots * home.size()),
        .uav_cpu_ghz = std::vector<double>(slots),
        .device_cpu_ghz = {}};
    for (const missions::Device& device : home) {
        plan.device_cpu_ghz.push_back(device.task_mbit * physics.cycles_per_bit /
                                      (1000 * physics.slot_s * physics.max_slots));
    }
    std::vector<missions::Mission> flown{{0, 0, plan}};
    for (int i = 1; i < std::min(size_of(market.uavs), size_of(market.areas)); ++i) {
        const std::optional<missions::Quote>& quote = market.quote(i, i);
        if (quote && quote->objective < quote->area_cost + quote->uav_profit_coins + quote->completion_s) {
            flown.push_back({.uav = i, .area = i});
        }
    }
    return flown;
}

}  // namespace

int main(int argc, char** argv) {
    skybid::Program program;
    program.add("mine", "Trades in pairs", trade_in_pairs).add("mine", "Serves in order", serve_in_order);
    program.add("mine", "Hires one", hiring::Scheme(hire_one));
    program.add("mine", "Grants one", [](const bargaining::Market& market) { return grant_one(market); });
    program.add("mine", "Flies in order", &fly_in_order);
    return program.run(argc, argv);
}
