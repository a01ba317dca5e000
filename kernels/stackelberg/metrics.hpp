#pragma once

#include "kernels/stackelberg/matchmaker.hpp"
#include "kernels/stackelberg/settlement.hpp"
#include "kernels/statistics/row.hpp"

namespace skybid::stackelberg {

/// A matching, settled at one table's offers.
struct Cleared {
    const Costs& costs;
    const Priced& priced;
    const OfferTable& table;
    const Settlement& settlement;
};

/// Fills one scheme's part of a row.
class Scorer {
  public:
    SKYBID_HD Scorer(Scratch& s, int generations)
        : payments_(s.take<double>(generations)), utilities_(s.take<double>(generations)) {}

    template <class Team>
    SKYBID_HD void score(Team& team, const Cleared& cleared, const Matchmaker& matchmaker, Prices prices, Row row,
                         int slot) const {
        int blocking_pairs = 0;  // Only the lane of `once` counts them, and only it needs them.
        matchmaker.for_each_blocking_pair(team, cleared.table.market(), cleared.settlement.matching.data(),
                                          [&](int /*uav*/, int /*cluster*/) { ++blocking_pairs; });
        team.once([&] { score_metrics(cleared, blocking_pairs, row, slot); });
        const Priced& priced = cleared.priced;
        if (prices == Prices::searched && priced.generations > 0) {
            score_generations(team, cleared, row, slot);
        }
        if (priced.mining_schemes > 0) {
            team.copy(cleared.settlement.spare_ghz.data(), priced.uavs(),
                      skybid::row(priced.spare_ghz, slot, priced.uavs()));
        }
    }

  private:
    enum Series { uav_series, user_series, mean_user_series };

    SKYBID_HD static void score_metrics(const Cleared& cleared, double blocking_pairs, Row row, int slot) {
        const Priced& priced = cleared.priced;
        const Settlement& settlement = cleared.settlement;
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
            uavs += settlement.uav_utility(cleared.costs, priced, uav);
            matched += cluster != none ? 1 : 0;
            losing_uavs += cluster != none && cleared.table.market().offer(uav, cluster).uav_gain < 0 ? 1 : 0;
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
        const double all = priced.users();
        row.set_metrics(slot, {uavs + users, uavs, users, ratio(users, all), bandwidth.paid + compute.paid,
                               ratio(bandwidth.paid, bandwidth.sold), ratio(compute.paid, compute.sold),
                               ratio(bandwidth.sold, bandwidth.owned), ratio(compute.sold, compute.owned),
                               ratio(served, all), ratio(count_of(settlement.trades) - served, all), ratio(losing, all),
                               losing_uavs, matched, blocking_pairs, cleared.table.mean_value()});
    }

    /// The final matching, settled at each generation's champions. A lane is one generation.
    template <class Team>
    SKYBID_HD void score_generations(Team& team, const Cleared& cleared, Row row, int slot) const {
        const Priced& priced = cleared.priced;
        const std::span<const int> matching = cleared.settlement.matching;
        const int generations = priced.generations;
        double* uavs = row.series(slot, uav_series).data();
        double* users = row.series(slot, user_series).data();
        // Mining shares add up to 1 whatever is sold, so only payments change with the generation.
        double fixed_part = priced.uavs() > 0 ? cleared.costs.mining_reward_coins : 0;
        for (int uav = 0; uav < priced.uavs(); ++uav) {
            fixed_part -= cleared.costs.chip_coins(priced.community.uavs[uav].compute_ghz) +
                          (matching[uav] == none ? 0 : cleared.table.market().offer(uav, matching[uav]).flight_cost);
        }
        team.for_each(generations, [&](int g) {
            uavs[g] = fixed_part;
            users[g] = 0;
        });
        for (int uav = 0; uav < priced.uavs(); ++uav) {
            if (matching[uav] != none) {
                find_takings(team, pair_of(priced.clusters, 0, uav, matching[uav], 0),
                             skybid::row(priced.champions, priced.pair_index(uav, matching[uav]), generations),
                             generations);
                team.for_each(generations, [&](int g) {
                    uavs[g] += payments_[g];
                    users[g] += utilities_[g];
                });
            }
        }
        double* means = row.series(slot, mean_user_series).data();
        team.for_each(generations, [&, all = priced.users()](int g) { means[g] = ratio(users[g], all); });
    }

    template <class Team>
    SKYBID_HD void find_takings(Team& team, const Pair& pair, const int* genomes, int count) const {
        double* payments = payments_;
        double* utilities = utilities_;
        team.for_each(count, [&](int g) { payments[g] = utilities[g] = 0; });
        for (int user = 0; user < pair.size; ++user) {
            const Need need = pair.needs[user];
            team.for_each(count, [&, steps = pair.steps](int g) {
                const float bandwidth_price = price_at(bandwidth_code(genomes[g]), steps.bandwidth);
                const float compute_price = price_at(compute_code(genomes[g]), steps.compute);
                const Purchase bought = purchase(need, genomes[g], 1.0F / bandwidth_price, 1.0F / compute_price);
                payments[g] +=
                    double{bandwidth_price} * bought.bandwidth_mhz + double{compute_price} * bought.compute_ghz;
                utilities[g] += surplus(need.bandwidth, bought.bandwidth_mhz, bandwidth_price) +
                                surplus(need.compute, bought.compute_ghz, compute_price);
            });
        }
    }

    double* payments_;  ///< Of one pair, for each generation.
    double* utilities_;
};

}  // namespace skybid::stackelberg
