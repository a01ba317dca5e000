#include "tests/reference/double_auction.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <numeric>
#include <utility>

namespace reference::double_auction {
namespace {

struct Trade {
    int buyer;
    int seller;
    double payment;
    double receipt;
};

struct Auction {
    const Market& market;
    Matrix b;
    std::vector<Trade> trades;

    [[nodiscard]] double ask(int e) const { return market.servers[e].price; }

    static std::vector<int> having(const std::vector<Player>& side, int type) {
        std::vector<int> found;
        for (int i = 0; i < length(side); ++i) {
            if (side[i].types[type]) {
                found.push_back(i);
            }
        }
        return found;
    }

    [[nodiscard]] std::vector<int> in_ask_order(std::vector<int> servers) const {
        std::stable_sort(servers.begin(), servers.end(), [&](int e, int f) { return ask(e) < ask(f); });
        return servers;
    }

    void split(int v, int e) { trades.push_back({v, e, (b[v][e] + ask(e)) / 2, (b[v][e] + ask(e)) / 2}); }

    void first_round(std::vector<int>& buyers, std::vector<int>& sellers) {
        std::vector<int> order(market.servers.size());
        std::iota(order.begin(), order.end(), 0);
        order = in_ask_order(order);
        const double breakeven = order.empty() ? 0 : ask(order[order.size() / 2]);
        order.resize(order.size() / 2);
        std::vector<int> open;
        std::copy_if(sellers.begin(), sellers.end(), std::back_inserter(open),
                     [&](int e) { return std::count(order.begin(), order.end(), e) > 0; });
        while (true) {
            int buyer = -1;
            double highest = breakeven;
            for (const int v : buyers) {
                for (const int e : open) {
                    if (b[v][e] > highest) {
                        buyer = v;
                    }
                    highest = std::max(highest, b[v][e]);
                }
            }
            if (buyer == -1) {
                return;
            }
            Trade best{buyer, -1, 0, breakeven};
            for (const int e : open) {
                double price = breakeven;
                bool leads = b[buyer][e] > breakeven;
                for (const int other : buyers) {
                    if (other != buyer) {
                        price = std::max(price, b[other][e]);
                    }
                    leads = leads && std::pair(b[buyer][e], -buyer) >= std::pair(b[other][e], -other);
                }
                if (leads && (best.seller == -1 || b[buyer][e] - price > b[buyer][best.seller] - best.payment)) {
                    best = {buyer, e, price, breakeven};
                }
            }
            trades.push_back(best);
            std::erase(buyers, buyer);
            std::erase(sellers, best.seller);
            std::erase(open, best.seller);
        }
    }

    void second_round(std::vector<int>& buyers, const std::vector<int>& sellers, bool by_distance) {
        for (const int e : sellers) {
            const auto merit = [&](int v) {
                return by_distance ? -norm2(market.uavs[v].position - market.servers[e].position) : b[v][e];
            };
            int best = -1;
            for (const int v : buyers) {
                if (b[v][e] > ask(e) && (best == -1 || merit(v) > merit(best))) {
                    best = v;
                }
            }
            if (best != -1) {
                split(best, e);
                std::erase(buyers, best);
            }
        }
    }

    void tim() {
        std::vector<Trade> kept(market.uavs.size(), {-1, -1, 0, 0});
        for (int e = 0; e < length(market.servers); ++e) {
            std::vector<std::pair<double, int>> bidders{{0, 1}, {0, 1}};
            for (int v = 0; v < length(market.uavs); ++v) {
                bool shares = false;
                for (int k = 0; k < market.task_types; ++k) {
                    shares = shares || (market.uavs[v].types[k] && market.servers[e].types[k]);
                }
                if (shares) {
                    bidders.emplace_back(b[v][e], -v);
                }
            }
            std::sort(bidders.rbegin(), bidders.rend());
            std::vector<double> others;
            for (int f = 0; f < length(market.servers); ++f) {
                if (f != e) {
                    others.push_back(ask(f));
                }
            }
            std::sort(others.begin(), others.end());
            const double price =
                std::max(others.empty() ? 0 : (others[(others.size() - 1) / 2] + others[others.size() / 2]) / 2,
                         bidders[1].first);
            const int v = -bidders[0].second;
            if (bidders[0].first > 0 && bidders[0].first >= price && ask(e) <= price &&
                (kept[v].seller == -1 || b[v][e] - price > b[v][kept[v].seller] - kept[v].payment)) {
                kept[v] = {v, e, price, price};
            }
        }
        std::copy_if(kept.begin(), kept.end(), std::back_inserter(trades),
                     [](const Trade& trade) { return trade.seller != -1; });
    }

    /// With a negative reserve, each seller's is its ask.
    [[nodiscard]] std::vector<int> match(const std::vector<int>& buyers, const std::vector<int>& sellers,
                                         double reserve) const {
        Matrix weight(buyers.size());
        for (int i = 0; i < length(buyers); ++i) {
            for (const int e : sellers) {
                const double gain = b[buyers[i]][e] - (reserve < 0 ? ask(e) : reserve);
                weight[i].push_back(gain > 0 ? gain + 1e-9 * (length(market.servers) - e) : 0);
            }
        }
        std::vector<int> seller_of = best_matching(weight);
        std::transform(seller_of.begin(), seller_of.end(), seller_of.begin(),
                       [&](int j) { return j == -1 ? -1 : sellers[j]; });
        return seller_of;
    }

    double run_clocks(std::vector<int>& buyers, std::vector<int>& sellers) const {
        const long n0 = length(buyers);
        const long m0 = length(sellers);
        const auto best = [&](int v) {
            return b[v][*std::max_element(sellers.begin(), sellers.end(),
                                          [&](int e, int f) { return b[v][e] < b[v][f]; })];
        };
        double floor = 0;
        double ceiling = inf;
        for (long n = n0, m = m0; n > 0 && m > 0; n = length(buyers), m = length(sellers)) {
            if (n0 < m0 ? n >= m : n * n * m0 > m * m * n0) {
                const auto weakest =
                    std::min_element(buyers.begin(), buyers.end(), [&](int v, int u) { return best(v) < best(u); });
                if (best(*weakest) >= ceiling) {
                    return ceiling;
                }
                floor = std::max(floor, best(*weakest));
                buyers.erase(weakest);
            } else if (ask(sellers.back()) <= floor) {
                return floor;
            } else {
                ceiling = ask(sellers.back());
                sellers.pop_back();
            }
        }
        return 0;
    }

    /// Each buyer keeps what the total would lose without it.
    void truthful(std::vector<int> buyers, std::vector<int> sellers) {
        const double reserve = run_clocks(buyers, sellers);
        const auto total = [&](const std::vector<int>& present) {
            const std::vector<int> seller_of = match(present, sellers, reserve);
            double sum = 0;
            for (int i = 0; i < length(present); ++i) {
                sum += seller_of[i] == -1 ? 0 : b[present[i]][seller_of[i]] - reserve;
            }
            return sum;
        };
        const std::vector<int> seller_of = match(buyers, sellers, reserve);
        for (int i = 0; i < length(buyers); ++i) {
            std::vector<int> others = buyers;
            others.erase(others.begin() + i);
            if (seller_of[i] != -1) {
                trades.push_back(
                    {buyers[i], seller_of[i], b[buyers[i]][seller_of[i]] - (total(buyers) - total(others)), reserve});
            }
        }
    }

    void clear_type(const std::string& scheme, int type) {
        std::vector<int> buyers = having(market.uavs, type);
        std::vector<int> sellers = having(market.servers, type);
        if (scheme == "truthful") {
            truthful(buyers, in_ask_order(sellers));
        } else if (scheme == "optimal") {
            const std::vector<int> seller_of = match(buyers, sellers, -1);
            for (int i = 0; i < length(buyers); ++i) {
                if (seller_of[i] != -1) {
                    split(buyers[i], seller_of[i]);
                }
            }
        } else {
            first_round(buyers, sellers);
            if (scheme == "sbda_sd" || scheme == "sbda_ld") {
                second_round(buyers, sellers, scheme == "sbda_sd");
            }
        }
    }
};

}  // namespace

Matrix satisfaction(const Parameters& parameters, const Market& market) {
    constexpr std::array size_kbit{300.0, 300.0, 400.0, 500.0};
    constexpr std::array threshold_ms{2.0, 4.0, 4.0, 5.0};
    const double h = parameters.altitude_m;
    const double slope = 22.25 - 0.5 * std::log10(h);
    Matrix gain(market.uavs.size(), std::vector<double>(market.servers.size()));
    Matrix value = gain;
    for (int e = 0; e < length(market.servers); ++e) {
        double all = 0;
        for (int v = 0; v < length(market.uavs); ++v) {
            const double loss_db =
                30.9 +
                slope * std::log10(std::sqrt(norm2(market.uavs[v].position - market.servers[e].position) + h * h)) +
                20 * std::log10(2.0);
            const LinkDraw draw = market.uavs[v].links.empty() ? LinkDraw() : market.uavs[v].links[e];
            const double ground = norm(market.uavs[v].position - market.servers[e].position);
            all += gain[v][e] =
                5 * (parameters.radio.channel == "paper" ? draw.fading * std::pow(10, -loss_db / 10)
                                                         : link_gain(parameters.radio, h, ground, draw));
        }
        for (int v = 0; v < length(market.uavs); ++v) {
            const double rate =
                20 * std::log2(1 + gain[v][e] / (parameters.interference_factor * (all - gain[v][e]) + 1e-9));
            for (int k = 0; k < market.task_types; ++k) {
                if (market.uavs[v].types[k]) {
                    const double late_s = std::max(0.0, size_kbit[k % 4] / rate + 0.1 - threshold_ms[k % 4]) / 1000;
                    value[v][e] += 1 - 7.0 / 9 * (1 - std::exp(-parameters.satisfaction_decay_per_s * late_s));
                }
            }
            value[v][e] /= market.task_types;
        }
    }
    return value;
}

Metrics solve(const Parameters& parameters, const Market& market, const std::string& scheme) {
    const Matrix value = market.bids.empty() ? satisfaction(parameters, market) : market.bids;
    Auction auction{market, value, {}};
    for (int v = 0; v < length(value) && scheme == "bda"; ++v) {
        for (double& bid : auction.b[v]) {
            bid *= 1 + market.uavs[v].price;
        }
    }
    double tasks = 0;
    double apps = 0;
    for (int type = 0; type < market.task_types; ++type) {
        tasks += length(Auction::having(market.uavs, type));
        apps += length(Auction::having(market.servers, type));
        if (scheme != "tim") {
            auction.clear_type(scheme, type);
        }
    }
    if (scheme == "tim") {
        auction.tim();
    }
    double buyers = 0;
    double sellers = 0;
    double kept = 0;
    for (const Trade& trade : auction.trades) {
        buyers += value[trade.buyer][trade.seller] - trade.payment;
        sellers += trade.receipt - market.servers[trade.seller].price;
        kept += trade.payment - trade.receipt;
    }
    const double trades = length(auction.trades);
    const double sigma = parameters.completion_weight;
    const double rate = sigma * over(trades, tasks) + (1 - sigma) * over(trades, apps);
    return {trades,
            buyers,
            sellers,
            kept,
            buyers + sellers,
            buyers + sellers + kept,
            over(trades, tasks),
            over(trades, apps),
            rate,
            std::isnan(rate) ? 0 : (buyers + sellers) * rate};
}

}  // namespace reference::double_auction
