#include "tests/reference/stackelberg.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <map>
#include <numbers>
#include <numeric>

namespace reference::stackelberg {
namespace {

constexpr double altitude = 100;

double demand(double value, double least, double limit, double price) {
    return price < limit ? std::max(value / std::numbers::ln2 / price - least, least) : 0;
}
double price_of(int code, double top) { return (code + 0.5) / 1023 * top; }

struct Cluster {
    std::vector<User> users;
    Point centre;
};

std::vector<Cluster> clusters_of(const Market& market) {
    std::map<int, Cluster> by_label;
    for (const User& user : market.users) {
        by_label[user.cluster].users.push_back(user);
        by_label[user.cluster].centre = by_label[user.cluster].centre + user.position;
    }
    std::vector<Cluster> clusters;
    clusters.reserve(by_label.size());
    for (const auto& entry : by_label) {
        clusters.push_back({entry.second.users, (1.0 / length(entry.second.users)) * entry.second.centre});
    }
    return clusters;
}

/// The best compute code depends on the bandwidth code only through who buys, so it is sought again only when that
/// changes.
int search_exactly(const Leader& leader) {
    int best = 1023 * 1024;
    int h = 0;
    long buyers_before = -1;
    for (int g = 1022; g >= 0 && leader.value(g, 1023) >= 0; --g) {
        const long buyers =
            std::count_if(leader.followers.begin(), leader.followers.end(),
                          [&](const Leader::Follower& f) { return price_of(g, leader.top_p) < f.limit_p; });
        for (int code = h = buyers == buyers_before ? h : 0; code < 1024 && buyers != buyers_before; ++code) {
            if (leader.value(g, code) > leader.value(g, h)) {
                h = code;
            }
        }
        buyers_before = buyers;
        if (leader.value(g, h) >= leader.value(best / 1024, best % 1024)) {
            best = g * 1024 + h;
        }
    }
    return best;
}

int search_genetically(const Parameters& parameters, const Leader& leader, Generator& random) {
    int champion = 1024 * 1024 - 1;
    double champion_value = leader.value(1023, 1023);
    std::vector<int> genomes(parameters.population);
    std::generate(genomes.begin(), genomes.end(), [&] { return uniform_int(random, 0, champion); });
    for (int generation = 0;; ++generation) {
        std::vector<double> weights;
        double lowest = inf;
        for (const int genome : genomes) {
            weights.push_back(leader.value(genome / 1024, genome % 1024));
            if (weights.back() >= 0) {
                lowest = std::min(lowest, weights.back());
            }
            if (weights.back() > champion_value) {
                champion = genome;
            }
            champion_value = std::max(champion_value, weights.back());
        }
        if (generation == parameters.generations) {
            return champion;
        }
        std::transform(weights.begin(), weights.end(), weights.begin(),
                       [&](double value) { return value >= 0 ? value - lowest : 0; });
        if (*std::max_element(weights.begin(), weights.end()) == 0) {
            std::fill(weights.begin(), weights.end(), 1.0);
        }
        std::discrete_distribution<int> roulette(weights.begin(), weights.end());
        std::vector<int> next(genomes.size());
        std::generate(next.begin(), next.end(), [&] { return genomes[roulette(random)]; });
        for (int i = 0; i < length(next); i += 2) {
            const int swapped =
                uniform(random) < 0.8 ? (next[i] ^ next[i + 1]) & ((1 << uniform_int(random, 1, 19)) - 1) : 0;
            next[i] ^= swapped;
            next[i + 1] ^= swapped;
        }
        for (int& genome : next) {
            for (int bit = 0; bit < 20; ++bit) {
                genome ^= uniform(random) < 0.05 ? 1 << bit : 0;
            }
        }
        next[0] = champion;
        genomes = next;
    }
}

struct Offer {
    double p = 0, q = 0, bandwidth = 0, compute = 0, users_utility = 0, served = 0, stranded = 0, losing = 0;
    double pay = 0, value = 0, flight = 0, chip = 0, gain = 0;
};

Offer make_offer(const Leader& leader, Point centre, double p, double q, bool rationed) {
    Offer offer{p, q};
    for (const Leader::Follower& user : leader.followers) {
        const auto limited = [&](double wanted, double least, double left) {
            return !rationed ? wanted : left >= least ? std::min(wanted, left) : 0;
        };
        const double b =
            limited(demand(user.alpha, user.m, user.limit_p, p), user.m, leader.uav.bandwidth - offer.bandwidth);
        const double f =
            b > 0 ? limited(demand(user.beta, user.n, user.limit_q, q), user.n, leader.uav.compute - offer.compute) : 0;
        const double utility =
            user.alpha * std::log2(1 + b / user.m) + user.beta * std::log2(1 + f / user.n) - p * b - q * f;
        offer.bandwidth += b;
        offer.compute += f;
        offer.users_utility += utility;
        (f > 0 ? offer.served : offer.stranded) += b > 0 ? 1 : 0;
        offer.losing += utility < 0 ? 1 : 0;
    }
    offer.pay = p * offer.bandwidth + q * offer.compute;
    offer.value = offer.pay + leader.mining(offer.compute);
    offer.flight = 0.002 * 0.5 * 9.65 * 5 * std::sqrt(altitude * altitude + norm2(leader.uav.position - centre));
    offer.chip = 0.001 * std::pow(leader.uav.compute, 3);
    offer.gain = offer.value - leader.mining(0) - offer.flight;
    return offer;
}

using Table = std::vector<std::vector<Offer>>;

template <class Pick>
Matrix column(const Table& table, Pick pick) {
    Matrix values(table.size());
    for (int j = 0; j < length(table); ++j) {
        std::transform(table[j].begin(), table[j].end(), std::back_inserter(values[j]), pick);
    }
    return values;
}

std::vector<int> match(const std::string& scheme, const Market& market, const Table& table, int clusters) {
    const Matrix gain = column(table, std::mem_fn(&Offer::gain));
    const Matrix utility = column(table, std::mem_fn(&Offer::users_utility));
    if (scheme == "stable" || scheme == "optimal") {
        return scheme == "stable"
                   ? stable_matching(gain, utility)
                   : best_matching(column(table, [](const Offer& o) { return o.users_utility + o.pay - o.flight; }));
    }
    std::vector<int> cluster_of(table.size(), -1);
    std::vector<int> uavs(table.size());
    std::vector<int> open(clusters);
    std::iota(uavs.begin(), uavs.end(), 0);
    std::iota(open.begin(), open.end(), 0);
    const auto best_of = [](const std::vector<int>& among, auto merit) {
        return *std::max_element(among.begin(), among.end(), [&](int a, int b) { return merit(a) < merit(b); });
    };
    const auto pair_up = [&](int j, int k) {
        cluster_of[j] = k;
        std::erase(uavs, j);
        std::erase(open, k);
    };
    const std::vector<int> all_uavs = uavs;
    while (!uavs.empty() && !open.empty()) {
        if (scheme == "rsa" || scheme == "rsfp") {
            pair_up(
                uavs[0],
                open[std::min(static_cast<int>(market.uavs[uavs[0]].random_pick * length(open)), length(open) - 1)]);
        } else if (scheme == "gaa") {
            const int k = best_of(
                open, [&](int c) { return utility[best_of(all_uavs, [&](int j) { return utility[j][c]; })][c]; });
            pair_up(best_of(uavs, [&](int j) { return -table[j][k].pay; }), k);
        } else {
            std::map<int, std::vector<int>> proposers;
            for (const int j : uavs) {
                proposers[best_of(open, [&](int k) { return gain[j][k]; })].push_back(j);
            }
            for (const auto& entry : proposers) {
                const int k = entry.first;
                pair_up(best_of(entry.second,
                                [&](int j) {
                                    return scheme == "dara" ? utility[j][k]
                                                            : table[j][k].value - table[j][k].flight - table[j][k].chip;
                                }),
                        k);
            }
        }
    }
    return cluster_of;
}

Metrics measure(const Parameters& parameters, const Market& market, const Table& table,
                const std::vector<int>& cluster_of) {
    Offer sum;
    Point owned;
    double uav_utility = market.uavs.empty() ? 0 : parameters.mining_reward_coins;
    double pairs = 0;
    double losing_uavs = 0;
    double offers = 0;
    for (int j = 0; j < length(market.uavs); ++j) {
        const Offer o = cluster_of[j] == -1 ? Offer() : table[j][cluster_of[j]];
        sum = {sum.p + o.p * o.bandwidth,
               sum.q + o.q * o.compute,
               sum.bandwidth + o.bandwidth,
               sum.compute + o.compute,
               sum.users_utility + o.users_utility,
               sum.served + o.served,
               sum.stranded + o.stranded,
               sum.losing + o.losing,
               sum.pay + o.pay,
               sum.value};
        owned = owned + Point{market.uavs[j].bandwidth, market.uavs[j].compute};
        uav_utility += o.pay - o.flight - 0.001 * std::pow(market.uavs[j].compute, 3);
        pairs += cluster_of[j] != -1 ? 1 : 0;
        losing_uavs += o.gain < 0 ? 1 : 0;
        for (const Offer& offer : table[j]) {
            sum.value += offer.value;
            ++offers;
        }
    }
    const double users = length(market.users);
    const double blocking = blocking_pairs(column(table, std::mem_fn(&Offer::gain)),
                                           column(table, std::mem_fn(&Offer::users_utility)), cluster_of);
    return {uav_utility + sum.users_utility,
            uav_utility,
            sum.users_utility,
            over(sum.users_utility, users),
            sum.pay,
            over(sum.p, sum.bandwidth),
            over(sum.q, sum.compute),
            over(sum.bandwidth, owned.x),
            over(sum.compute, owned.y),
            over(sum.served, users),
            over(sum.stranded, users),
            over(sum.losing, users),
            losing_uavs,
            pairs,
            blocking,
            over(sum.value, offers)};
}

}  // namespace

double Leader::mining(double sold) const {
    return rivals == 0 ? reward
                       : reward * std::max(uav.compute - sold, 0.0) / (std::max(uav.compute - sold, 0.0) + rivals);
}

double Leader::value(int g, int h) const {
    const double p = price_of(g, top_p);
    const double q = price_of(h, top_q);
    double bandwidth = 0;
    double compute = 0;
    for (const Follower& user : followers) {
        const double b = demand(user.alpha, user.m, user.limit_p, p);
        bandwidth += b;
        compute += b > 0 ? demand(user.beta, user.n, user.limit_q, q) : 0;
    }
    return bandwidth <= uav.bandwidth && compute <= uav.compute ? p * bandwidth + q * compute + mining(compute) : -1;
}

std::vector<std::vector<Leader>> leaders(const Parameters& parameters, const Market& market) {
    std::vector<std::vector<Leader>> all(market.uavs.size());
    for (const Cluster& cluster : clusters_of(market)) {
        Leader leader{.reward = parameters.mining_reward_coins};
        for (const User& user : cluster.users) {
            const double ground = norm(user.position - cluster.centre);
            const double gain = parameters.radio.channel == "paper"
                                    ? user.link.fading / (altitude * altitude + ground * ground)
                                    : link_gain(parameters.radio, altitude, ground, user.link);
            const double efficiency = std::log2(1 + parameters.transmit_power_w * gain / 1e-8);
            const double m = user.task_mbit / (user.upload_deadline * efficiency);
            const double n = user.task_mbit * user.cycles_per_bit / (1000 * user.compute_deadline);
            const double factor = parameters.rational ? 1 : 1 / std::numbers::ln2;
            leader.followers.push_back({m, n, user.alpha, user.beta, factor * user.alpha / m, factor * user.beta / n});
            leader.top_p = std::max(leader.top_p, factor * user.alpha / m);
            leader.top_q = std::max(leader.top_q, factor * user.beta / n);
        }
        for (int j = 0; j < length(all); ++j) {
            leader.uav = market.uavs[j];
            leader.rivals = std::accumulate(
                market.uavs.begin(), market.uavs.end(), 0.0,
                [&](double sum, const Uav& uav) { return sum + (&uav == &market.uavs[j] ? 0 : uav.compute); });
            all[j].push_back(leader);
        }
    }
    return all;
}

std::vector<Metrics> solve(const Parameters& parameters, const Market& market,
                           const std::vector<std::string>& schemes) {
    const std::vector<Cluster> clusters = clusters_of(market);
    const std::vector<std::vector<Leader>> all = leaders(parameters, market);
    Generator random(market.genetic_seed);
    Table searched(all.size());
    Table fixed(all.size());
    for (int j = 0; j < length(all); ++j) {
        for (int k = 0; k < length(clusters); ++k) {
            const Leader& leader = all[j][k];
            const int genome =
                parameters.exact ? search_exactly(leader) : search_genetically(parameters, leader, random);
            searched[j].push_back(make_offer(leader, clusters[k].centre, price_of(genome / 1024, leader.top_p),
                                             price_of(genome % 1024, leader.top_q), false));
            fixed[j].push_back(
                make_offer(leader, clusters[k].centre, 90 / leader.uav.bandwidth, 50 / leader.uav.compute, true));
        }
    }
    std::vector<Metrics> results;
    for (const std::string& scheme : schemes) {
        const Table& table = scheme == "rsfp" ? fixed : searched;
        results.push_back(measure(parameters, market, table, match(scheme, market, table, length(clusters))));
    }
    return results;
}

}  // namespace reference::stackelberg
