#include "tests/support/papers_schemes.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <set>

namespace outside {
namespace {

namespace auction = skybid::double_auction;
namespace pricing = skybid::stackelberg;
namespace hiring = skybid::procurement;
namespace haggling = skybid::bargaining;

template <class List>
std::set<int> places_of(const List& list) {
    std::set<int> places;
    for (int i = 0; i < static_cast<int>(list.size()); ++i) {
        places.insert(i);
    }
    return places;
}

/// The first with the greatest score, or -1.
template <class Score>
int best_of(const std::set<int>& candidates, Score score) {
    const auto best =
        std::max_element(candidates.begin(), candidates.end(), [&](int a, int b) { return score(a) < score(b); });
    return best == candidates.end() ? -1 : *best;
}

/// Algorithm 2, for one type.
void sell_above_breakeven(const auction::Market& market, int type, std::set<int>& buyers, std::set<int>& sellers,
                          std::vector<auction::Trade>& trades) {
    std::vector<std::pair<float, int>> asks;
    for (const int e : places_of(market.servers)) {
        asks.emplace_back(market.servers[e].ask, e);
    }
    std::sort(asks.begin(), asks.end());
    const std::pair median = asks[asks.size() / 2];
    const double breakeven = median.first;
    const auto leader = [&](const std::set<int>& among, int e) {
        const int v = best_of(among, [&](int bidder) { return market.bid(bidder, e); });
        return v >= 0 && market.bid(v, e) > breakeven ? v : -1;
    };
    while (true) {
        std::set<int> lots = sellers;
        std::erase_if(lots,
                      [&](int e) { return std::pair(market.servers[e].ask, e) >= median || leader(buyers, e) < 0; });
        if (lots.empty()) {
            return;
        }
        const int buyer = leader(buyers, best_of(lots, [&](int e) {
                                     return std::pair(market.bid(leader(buyers, e), e), -leader(buyers, e));
                                 }));
        std::erase_if(lots, [&](int e) { return leader(buyers, e) != buyer; });
        buyers.erase(buyer);
        const auto price = [&](int e) { return leader(buyers, e) < 0 ? breakeven : market.bid(leader(buyers, e), e); };
        const int seller = best_of(lots, [&](int e) { return market.bid(buyer, e) - price(e); });
        trades.push_back({buyer, seller, type, price(seller), breakeven});
        sellers.erase(seller);
    }
}

/// Algorithm 2, in which a server holds so many new tasks at most.
haggling::full::Decision defer_acceptance(const haggling::full::Market& market, int most_tasks) {
    haggling::full::Decision decision{.local_first = true};
    std::set<int> busy_users;
    std::map<int, std::vector<haggling::Option>> wishes;
    for (const haggling::full::Task& task : market.tasks) {
        std::vector<haggling::Option> deals(task.options.begin(), task.options.end());
        const bool can_run_locally = std::erase_if(deals, [](const auto& option) { return option.server < 0; }) > 0;
        if (can_run_locally && busy_users.insert(task.user).second) {
            decision.grants.push_back({task.id, -1});
        } else if (!deals.empty()) {
            wishes[task.id] = deals;
        }
    }
    for (bool has_rejected = true; has_rejected;) {
        std::vector<haggling::Option> proposals;
        proposals.reserve(wishes.size());
        for (const auto& wish : wishes) {
            proposals.push_back(wish.second.front());
        }
        std::stable_sort(proposals.begin(), proposals.end(), [](auto a, auto b) { return a.revenue > b.revenue; });
        std::vector<haggling::Vacancy> used(market.servers.size());
        has_rejected = false;
        for (const haggling::Option& deal : proposals) {
            const haggling::Vacancy room = market.servers[deal.server];
            const haggling::Vacancy after{used[deal.server].idle_cores + 1, used[deal.server].free_ghz + deal.ghz};
            if (after.idle_cores <= std::min(room.idle_cores, most_tasks) && after.free_ghz <= room.free_ghz) {
                used[deal.server] = after;
            } else {
                has_rejected = true;
                wishes[deal.task].erase(wishes[deal.task].begin());
            }
        }
        std::erase_if(wishes, [](const auto& wish) { return wish.second.empty(); });
    }
    for (const auto& [task, deals] : wishes) {
        decision.grants.push_back({task, deals[0].server, {{deals[0].ghz, deals[0].price_usd_per_ghz}}});
    }
    return decision;
}

}  // namespace

std::vector<auction::Trade> sbda_ld(const auction::Market& market, skybid::Turn& /*turn*/) {
    std::vector<auction::Trade> trades;
    for (int type = 0; type < market.task_types; ++type) {
        std::set<int> buyers = places_of(market.uavs);
        std::set<int> sellers = places_of(market.servers);
        std::erase_if(buyers, [&](int v) { return !market.uavs[v].has_task(type); });
        std::erase_if(sellers, [&](int e) { return !market.servers[e].is_idle(type); });
        sell_above_breakeven(market, type, buyers, sellers, trades);
        for (const int e : sellers) {
            const int v = best_of(buyers, [&](int bidder) { return market.bid(bidder, e); });
            if (v >= 0 && market.bid(v, e) > market.servers[e].ask) {
                const double price = (double{market.bid(v, e)} + market.servers[e].ask) / 2;
                trades.push_back({v, e, type, price, price});
                buyers.erase(v);
            }
        }
    }
    return trades;
}

pricing::full::Decision dara(const pricing::full::Market& market, skybid::Turn& /*turn*/) {
    pricing::full::Decision decision{std::vector(market.uavs, -1)};
    std::set<int> idle = places_of(market.sellers);
    std::set<int> open = places_of(std::vector<char>(market.clusters));
    while (!idle.empty() && !open.empty()) {
        std::map<int, std::set<int>> suitors;
        for (const int uav : idle) {
            suitors[best_of(open, [&](int cluster) { return market.offer(uav, cluster).uav_gain; })].insert(uav);
        }
        for (const auto& wooed : suitors) {
            const int uav =
                best_of(wooed.second, [&](int own) { return market.offer(own, wooed.first).users_utility; });
            decision.clusters[uav] = wooed.first;
            idle.erase(uav);
            open.erase(wooed.first);
        }
    }
    return decision;
}

pricing::full::Decision rsfp(const pricing::full::Market& market, skybid::Turn& turn) {
    pricing::full::Decision decision{std::vector(market.uavs, -1)};
    std::vector<int> open(market.clusters);
    std::iota(open.begin(), open.end(), 0);
    for (int uav = 0; uav < market.uavs; ++uav) {
        if (!open.empty()) {
            decision.clusters[uav] =
                open[static_cast<int>(market.random_picks[uav] * static_cast<double>(open.size()))];
            std::erase(open, decision.clusters[uav]);
        }
        decision.prices.insert(decision.prices.end(), market.clusters,
                               {turn.parameter("fixed_bandwidth_charge_coins") / market.sellers[uav].bandwidth_mhz,
                                turn.parameter("fixed_compute_charge_coins") / market.sellers[uav].compute_ghz});
    }
    return decision;
}

std::vector<hiring::Award> ptero(const hiring::Market& market, skybid::Turn& turn) {
    auto& markups = turn.state<std::map<int, double>>();
    std::set<int> live = places_of(market.bids);
    std::set<int> waiting = places_of(market.task_sizes_mbit);
    const auto fresh = [&](int bid) {
        const std::span<const int> tasks = market.bids[bid].tasks;
        return static_cast<double>(
            std::count_if(tasks.begin(), tasks.end(), [&](int task) { return waiting.contains(task); }));
    };
    const auto price_for = [&](const hiring::Bid& bid, double tasks) {
        const double extra = turn.parameter("flight_coins_per_m") * bid.flight_m + markups[bid.uav] * bid.energy_j;
        return market.uavs[bid.uav].unit_price * (bid.load_mbit / tasks) + extra / tasks;
    };
    const auto cheapness = [&](int bid) { return -price_for(market.bids[bid], fresh(bid)); };

    std::vector<hiring::Award> awards;
    while (!live.empty()) {
        const int best = best_of(live, cheapness);
        const hiring::Bid& bid = market.bids[best];
        live.erase(best);
        double cloud = 0;
        for (const int task : bid.tasks) {
            cloud += waiting.contains(task) ? market.task_sizes_mbit[task] : 0;
        }
        cloud *= market.cloud_coins_per_mbit;
        if (price_for(bid, 1) <= cloud) {
            awards.push_back({best, live.empty() ? cloud : -fresh(best) * cheapness(best_of(live, cheapness))});
            std::erase_if(live, [&](int other) { return market.bids[other].uav == bid.uav; });
            const double budget = market.uavs[bid.uav].budget_j;
            const double spent = bid.energy_j / (turn.parameter("alpha") * budget);
            markups[bid.uav] = markups[bid.uav] * (1 + spent) + bid.claim * spent / budget;
        }
        for (const int task : bid.tasks) {
            waiting.erase(task);
        }
        std::erase_if(live, [&](int other) { return fresh(other) == 0; });
    }
    return awards;
}

haggling::full::Decision tjcct(const haggling::full::Market& market, skybid::Turn& /*turn*/) {
    return defer_acceptance(market, static_cast<int>(market.tasks.size()));
}

haggling::full::Decision cooperative(const haggling::full::Market& market, skybid::Turn& turn) {
    haggling::full::Decision decision = defer_acceptance(market, 1);
    const double epoch_slots = turn.parameter("epoch_slots");
    const double moves_left = std::ceil(market.slots / epoch_slots) - std::floor(market.slot / epoch_slots);
    const double reach_m = turn.parameter("uav_max_speed_mps") * turn.parameter("slot_s") * epoch_slots;
    for (const haggling::full::Site& uav : market.sites.subspan(1)) {
        const std::array<double, 2> way{uav.end_x_m - uav.x_m, uav.end_y_m - uav.y_m};
        const double steps = std::max(moves_left, std::hypot(way[0], way[1]) / reach_m);
        decision.moves.push_back({way[0] / steps, way[1] / steps});
    }
    return decision;
}

std::vector<skybid::mission_planning::Mission> joint(const skybid::mission_planning::Market& market,
                                                     skybid::Turn& /*turn*/) {
    // Both sides rank in steps of 1/256, and then by index.
    const auto rank = [](double value) { return std::floor(256 * value + 0.5); };
    const auto liking = [&](int uav, int area) {
        return std::pair(rank(market.quote(uav, area)->uav_profit_coins / market.uavs[uav].price_coins_per_mbit),
                         -area);
    };
    std::map<int, int> area_of;
    std::vector untried(market.areas.size(), places_of(market.uavs));
    for (const int first : places_of(market.areas)) {
        for (int area = first; area >= 0;) {
            std::erase_if(untried[area], [&](int uav) { return !market.quote(uav, area); });
            const int uav = best_of(untried[area], [&](int own) { return -rank(market.quote(own, area)->area_cost); });
            if (uav < 0) {
                break;
            }
            untried[area].erase(uav);
            int& held = area_of.try_emplace(uav, -1).first->second;
            if (held < 0 || liking(uav, area) > liking(uav, held)) {
                std::swap(area, held);
            }
        }
    }
    std::vector<skybid::mission_planning::Mission> missions;
    missions.reserve(area_of.size());
    for (const auto& [uav, area] : area_of) {
        missions.push_back({uav, area});
    }
    return missions;
}

}  // namespace outside
