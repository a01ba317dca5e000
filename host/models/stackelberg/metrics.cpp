#include <algorithm>
#include <tuple>

#include "host/models/stackelberg/schemes.hpp"
#include "kernels/core/vectorised.hpp"

namespace skybid::stackelberg {
namespace {

enum Series { uav_series, user_series, mean_user_series };

struct Takings {
    double payment = 0;
    double users_utility = 0;
};

Takings takings_at(const Pair& pair, int genome) {
    const float bandwidth_price = price_at(bandwidth_code(genome), pair.steps.bandwidth);
    const float compute_price = price_at(compute_code(genome), pair.steps.compute);
    Takings takings;
    for (const Need& need : std::span(pair.needs, pair.size)) {
        const Purchase bought = purchase(need, genome, 1.0F / bandwidth_price, 1.0F / compute_price);
        takings.payment += double{bandwidth_price} * bought.bandwidth_mhz + double{compute_price} * bought.compute_ghz;
        takings.users_utility += surplus(need.bandwidth, bought.bandwidth_mhz, bandwidth_price) +
                                 surplus(need.compute, bought.compute_ghz, compute_price);
    }
    return takings;
}

void score(Clearing& clearing, const SchemeEntry& scheme, const Settlement& settlement, Row row, int slot) {
    const Parameters& parameters = clearing.context.parameters;
    const Priced& priced = clearing.priced();
    const OfferTable& table = clearing.table(scheme);
    struct Resource {
        double owned = 0;
        double sold = 0;
        double paid = 0;
    } bandwidth, compute;
    double uavs = 0;
    double matched = 0;
    double losing_uavs = 0;
    for (int uav = 0; uav < priced.uavs(); ++uav) {
        const int cluster = settlement.matching[uav];
        uavs += settlement.uav_utility(parameters, priced, uav);
        matched += cluster != none ? 1 : 0;
        losing_uavs += cluster != none && table.market().offer(uav, cluster).uav_gain < 0 ? 1 : 0;
        bandwidth.owned += priced.community.uavs[uav].bandwidth_mhz;
        compute.owned += priced.community.uavs[uav].compute_ghz;
    }
    double users = 0;
    double served = 0;
    double losing = 0;
    for (const Trade& trade : settlement.trades) {
        users += trade.utility;
        served += trade.compute_ghz > 0 ? 1 : 0;
        losing += trade.utility < 0 ? 1 : 0;
        bandwidth.sold += trade.bandwidth_mhz;
        bandwidth.paid += trade.bandwidth_price * trade.bandwidth_mhz;
        compute.sold += trade.compute_ghz;
        compute.paid += trade.compute_price * trade.compute_ghz;
    }
    double blocking = 0;
    clearing.pairing.for_each_blocking_pair(table.market(), settlement.matching,
                                            [&](int /*uav*/, int /*cluster*/) { ++blocking; });
    const double all = priced.users();
    row.set_metrics(slot, {uavs + users, uavs, users, ratio(users, all), bandwidth.paid + compute.paid,
                           ratio(bandwidth.paid, bandwidth.sold), ratio(compute.paid, compute.sold),
                           ratio(bandwidth.sold, bandwidth.owned), ratio(compute.sold, compute.owned),
                           ratio(served, all), ratio(count_of(settlement.trades) - served, all), ratio(losing, all),
                           losing_uavs, matched, blocking, table.mean_value()});
}

/// The final matching, settled at each generation's champions.
void score_generations(const Parameters& parameters, const Priced& priced, const Market& market, const Pairs& matching,
                       InstructionSet instructions, Row row, int slot) {
    const std::span<double> uavs = row.series(slot, uav_series);
    const std::span<double> users = row.series(slot, user_series);
    // Mining shares add up to 1 whatever is sold, so only payments change with the generation.
    double fixed_part = priced.uavs() > 0 ? parameters.mining_reward_coins : 0;
    for (int uav = 0; uav < priced.uavs(); ++uav) {
        fixed_part -= parameters.chip_cost(priced.community.uavs[uav].compute_ghz) +
                      (matching[uav] == none ? 0 : market.offer(uav, matching[uav]).flight_cost);
    }
    std::fill(uavs.begin(), uavs.end(), fixed_part);
    std::fill(users.begin(), users.end(), 0.0);
    vectorised(instructions, [&] {
        for (int uav = 0; uav < priced.uavs(); ++uav) {
            if (matching[uav] == none) {
                continue;
            }
            const Pair pair = pair_of(priced.clusters, 0, uav, matching[uav], 0);
            const int* champions = skybid::row(priced.champions, priced.pair_index(uav, matching[uav]), count_of(uavs));
            Takings takings;
            for (int generation = 0; generation < count_of(uavs); ++generation) {
                if (generation == 0 || champions[generation] != champions[generation - 1]) {
                    takings = takings_at(pair, champions[generation]);
                }
                uavs[generation] += takings.payment;
                users[generation] += takings.users_utility;
            }
        }
    });
    std::transform(users.begin(), users.end(), row.series(slot, mean_user_series).begin(),
                   [&](double sum) { return ratio(sum, priced.users()); });
}

}  // namespace

std::vector<Quantity> declared_metrics() {
    return {{"social_welfare", "coins", Better::higher, "UAVs' plus users' utility"},
            {"uav_utility", "coins", Better::higher, "Of all UAVs, idle ones included, with their true mining shares"},
            {"user_utility", "coins", Better::higher, "Of all users, eq. (14)"},
            {"mean_user_utility", "coins", Better::higher, "That, over the number of users"},
            {"payments", "coins", Better::neither, "Paid by all users"},
            {"bandwidth_price", "coins/MHz", Better::neither, "Paid for bandwidth, over what was sold"},
            {"compute_price", "coins/GHz", Better::neither, "Paid for compute, over what was sold"},
            {"bandwidth_sold_share", "", Better::neither, "Of all UAVs' bandwidth"},
            {"compute_sold_share", "", Better::neither, "Of all UAVs' compute"},
            {"served_share", "", Better::higher, "Users with both resources"},
            {"stranded_share", "", Better::lower, "Users with bandwidth but no compute"},
            {"losing_user_share", "", Better::lower, "Users whose utility is negative"},
            {"losing_uavs", "", Better::lower, "Matched UAVs that would be better off idle"},
            {"matched_pairs", "", Better::neither, "With or without a sale"},
            {"blocking_pairs", "", Better::lower, "UAVs and clusters that would both rather have each other"},
            {"leader_value", "coins", Better::higher,
             "Mean value of the leader's problem over all pairs; it shows the search's gap"}};
}

std::vector<Quantity> declared_series() {
    return {{"uav_utility", "coins", Better::higher, "Of the final matching, at each generation's best prices"},
            {"user_utility", "coins", Better::higher, "Of all users, at each generation's best prices"},
            {"mean_user_utility", "coins", Better::higher, "Of a user, at each generation's best prices"}};
}

void measure(Clearing& clearing, Row row) {
    const Context& context = clearing.context;
    const Parameters& parameters = context.parameters;
    for (int slot = 0; slot < context.scheme_count(); ++slot) {
        const SchemeEntry& scheme = context.scheme(slot);
        const Settlement& settlement = clearing.settle(scheme);
        score(clearing, scheme, settlement, row, slot);
        if (parameters.pricing == Pricing::genetic && !scheme.rule.fixed_prices) {
            score_generations(parameters, clearing.priced(), clearing.table(scheme).market(), settlement.matching,
                              context.instructions, row, slot);
        }
        if (parameters.consensus.nodes.enabled) {
            ledger::mine_and_audit(parameters.consensus, *clearing.priced().community.consensus_seed,
                                   settlement.spare_ghz, clearing.agreement);
            ledger::report_agreement(clearing.agreement, row, slot);
        }
    }
}

Node outcome(Clearing& clearing, int slot) {
    Settlement settlement = clearing.settle(clearing.context.scheme(slot));
    Node::List pairs;
    for (int uav = 0; uav < count_of(settlement.matching); ++uav) {
        if (settlement.matching[uav] != none) {
            pairs.emplace_back(Node::Table{{"uav", uav}, {"cluster", settlement.matching[uav]}});
        }
    }
    std::sort(settlement.trades.begin(), settlement.trades.end(),
              [](const Trade& a, const Trade& b) { return std::tie(a.uav, a.user) < std::tie(b.uav, b.user); });
    Node::List trades;
    for (const Trade& trade : settlement.trades) {
        trades.emplace_back(Node::Table{{"user", trade.user},
                                        {"uav", trade.uav},
                                        {"bandwidth_mhz", trade.bandwidth_mhz},
                                        {"compute_ghz", trade.compute_ghz},
                                        {"bandwidth_price", static_cast<float>(trade.bandwidth_price)},
                                        {"compute_price", static_cast<float>(trade.compute_price)}});
    }
    return Node::Table{{"pairs", pairs}, {"trades", trades}};
}

}  // namespace skybid::stackelberg
