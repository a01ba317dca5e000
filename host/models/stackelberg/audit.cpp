#include "host/models/stackelberg/audit.hpp"

#include <utility>

#include "host/base/format.hpp"
#include "host/engine/blocking.hpp"

namespace skybid::stackelberg {
namespace {

void audit_users(const Priced& priced, const Settlement& settlement, Findings& findings, int slot) {
    Finding& follows = findings.test(slot, Property::follower_optimality);
    Finding& rational = findings.test(slot, Property::individual_rationality);
    Finding& runs = findings.test(slot, Property::tasks_can_run);
    for (const Trade& trade : settlement.trades) {
        const Need& need = priced.clusters.needs[trade.place];
        const double on_bandwidth = true_surplus(need.bandwidth, trade.bandwidth_mhz, trade.bandwidth_price);
        const double on_compute = true_surplus(need.compute, trade.compute_ghz, trade.compute_price);
        follows.at_most(-min(on_bandwidth, on_compute), slack_for(trade.payment()), [&] {
            return fmt::format("user {} loses {:.4g} coins on the {} that it buys from UAV {}.", trade.user,
                               -min(on_bandwidth, on_compute), on_bandwidth < on_compute ? "bandwidth" : "compute",
                               trade.uav);
        });
        rational.at_most(-trade.utility, 0, [&] {
            return fmt::format("user {} pays UAV {} {:.4g} coins, which is {:.4g} more than it gains.", trade.user,
                               trade.uav, trade.payment(), -trade.utility);
        });
        runs.check(trade.compute_ghz == 0, trade.payment(), [&] {
            return fmt::format("user {} pays UAV {} {:.4g} coins for bandwidth, but gets no compute.", trade.user,
                               trade.uav, trade.payment());
        });
    }
    const int idle_users = priced.users() - count_of(settlement.trades);
    rational.cases += idle_users;
    runs.cases += idle_users;
}

/// What the market file calls a cluster.
int label_of(const Priced& priced, int cluster) {
    return cluster == none ? none : priced.community.labels[priced.members[priced.clusters.starts[cluster]].user];
}

std::vector<Names> outcomes_of_blocking(const Priced& priced, const Market& market, std::span<const int> matching,
                                        int uav, int cluster) {
    const auto found = std::find(matching.begin(), matching.end(), cluster);
    const int rival = found == matching.end() ? none : static_cast<int>(found - matching.begin());
    return blocking_outcomes(
        {partner_name("UAV", uav), "its gain", partner_name("cluster", label_of(priced, matching[uav])),
         matching[uav] == none ? 0 : market.offer(uav, matching[uav]).uav_gain, market.offer(uav, cluster).uav_gain},
        {partner_name("Cluster", label_of(priced, cluster)), "its users' utility", partner_name("UAV", rival),
         rival == none ? 0 : market.offer(rival, cluster).users_utility, market.offer(uav, cluster).users_utility});
}

/// Ends by settling the best matching, which overwrites `settlement`.
void audit_matching(Clearing& clearing, const SchemeEntry& scheme, const Settlement& settlement, Findings& findings,
                    int slot) {
    const Market market = clearing.table(scheme).market();
    Finding& rational = findings.test(slot, Property::uav_rationality);
    for (int uav = 0; uav < market.uavs; ++uav) {
        if (const int cluster = settlement.matching[uav]; cluster != none) {
            const double gain = market.offer(uav, cluster).uav_gain;
            rational.at_most(-gain, 0, [&] {
                return fmt::format(
                    "UAV {} must serve cluster {}, though it would have {:.4g} coins more if it stayed idle.", uav,
                    label_of(clearing.priced(), cluster), -gain);
            });
        }
    }
    double blocking = 0;
    std::pair<int, int> first;
    LaneTeam team;
    clearing.pairing.matchmaker(market).for_each_blocking_pair(team, market, settlement.matching.data(),
                                                               [&](int uav, int cluster) {
                                                                   if (blocking++ == 0) {
                                                                       first = {uav, cluster};
                                                                   }
                                                               });
    findings.test(slot, Property::stability).at_most(blocking, 0, [&] {
        const Offer& offer = market.offer(first.first, first.second);
        return Explanation{
            fmt::format(
                "UAV {} and cluster {} would both rather have each other, with a gain of {:.4g} coins and a utility of "
                "{:.4g}; there are {} in all.",
                first.first, label_of(clearing.priced(), first.second), offer.uav_gain, offer.users_utility,
                counted(blocking, "blocking pair")),
            outcomes_of_blocking(clearing.priced(), market, settlement.matching, first.first, first.second)};
    });
    const double welfare = settlement.welfare(clearing.costs, clearing.priced());
    const double best = clearing.settle(scheme, clearing.pairing.match(Method::optimal, market))
                            .welfare(clearing.costs, clearing.priced());
    findings.test(slot, Property::welfare_optimality)
        .check(best - welfare > slack_for(best), (best - welfare) / max(std::abs(best), 1e-9), [&] {
            const Contrast shown(welfare, best, 6);
            return fmt::format("welfare is {} coins, but another matching of the same offers gives {}.", shown.first,
                               shown.second);
        });
}

void audit_leaders(const Parameters& parameters, const Priced& priced, const Priced& exact, Finding& finding) {
    for (int uav = 0; uav < priced.uavs(); ++uav) {
        for (int cluster = 0; cluster < priced.cluster_count(); ++cluster) {
            const Pair pair = pair_of(priced.clusters, 0, uav, cluster, parameters.mining_reward_coins);
            const double found = value_of(pair.score(priced.genomes[priced.pair_index(uav, cluster)]));
            const double best = value_of(pair.score(exact.genomes[priced.pair_index(uav, cluster)]));
            finding.at_most(best > 0 ? 1 - found / best : 0, 1e-6, [&] {
                const Contrast shown(found, best, 6);
                return fmt::format(
                    "the search gives UAV {} a value of {} coins at cluster {}, where the best prices give {}.", uav,
                    shown.first, label_of(priced, cluster), shown.second);
            });
        }
    }
}

}  // namespace

std::vector<PropertyInfo> declared_properties() {
    return {{"feasibility", "", "broken"},
            {"budget_balance", "", "coins off"},
            {"leader_optimality", "pairs", "of the value lost"},
            {"follower_optimality", "buyers", "coins lost"},
            {"individual_rationality", "users", "coins lost"},
            {"uav_rationality", "matched UAVs", "coins lost"},
            {"tasks_can_run", "users", "coins wasted"},
            {"stability", "", "blocking pairs"},
            {"welfare_optimality", "", "of welfare lost"},
            {"truthfulness", "users", "coins gained"},
            {"uav_truthfulness", "UAVs", "coins gained"}};
}

void audit_books(const Priced& priced, const Market& market, const Settlement& settlement, Findings& findings,
                 int slot) {
    Finding& feasible = findings.test(slot, Property::feasibility);
    std::vector<std::pair<double, double>> sold(priced.uavs());
    double paid = 0;
    for (const Trade& trade : settlement.trades) {
        const Need& need = priced.clusters.needs[trade.place];
        const auto short_of = [](double bought, Appetite appetite) {
            return bought > 0 && bought < (1 - relative_slack) * appetite.least;
        };
        feasible.check(short_of(trade.bandwidth_mhz, need.bandwidth) || short_of(trade.compute_ghz, need.compute), 1,
                       [&] { return fmt::format("user {} buys less than its deadline needs.", trade.user); });
        sold[trade.uav].first += trade.bandwidth_mhz;
        sold[trade.uav].second += trade.compute_ghz;
        paid += trade.payment();
    }
    double received = 0;
    double shares = priced.uavs() == 0 ? 1 : 0;
    for (int j = 0; j < priced.uavs(); ++j) {
        const Uav& uav = priced.community.uavs[j];
        // The search adds in float32, whose error grows with the number of users.
        const double room = 1 + relative_slack + 1e-7 * priced.users();
        feasible.check(sold[j].first > room * uav.bandwidth_mhz || sold[j].second > room * uav.compute_ghz, 1, [&] {
            return fmt::format("UAV {} sells {:.6g} MHz and {:.6g} GHz, which is more than it has.", j, sold[j].first,
                               sold[j].second);
        });
        received += settlement.matching[j] == none ? 0 : market.offer(j, settlement.matching[j]).payment;
        shares += settlement.hash_share(j);
    }
    findings.test(slot, Property::budget_balance)
        .check(std::abs(paid - received) > slack_for(paid) || std::abs(shares - 1) > relative_slack,
               std::abs(paid - received), [&] {
                   const Contrast shown(paid, received, 6);
                   return fmt::format("users pay {} coins, UAVs receive {}, and the mining shares add up to {:.6g}.",
                                      shown.first, shown.second, shares);
               });
}

void audit(Clearing& clearing, Findings& findings) {
    const Parameters& parameters = clearing.context.parameters;
    const Priced& priced = clearing.priced();
    Repricer repricer(clearing.context, Pricing::exact, priced.community);
    const Priced exact = repricer.price();
    std::vector<int> feasible_slots;
    for (int slot = 0; slot < clearing.context.scheme_count(); ++slot) {
        const SchemeEntry& scheme = clearing.context.scheme(slot);
        Pairs matching;
        try {
            matching = clearing.match(scheme);
        } catch (const Infeasible& outcome) {
            findings.test(slot, Property::feasibility).check_flaw(outcome.flaw);
            continue;
        }
        const Market market = clearing.table(scheme).market();
        findings.test(slot, Property::feasibility).check_flaw(flaw_in(matching, market));
        feasible_slots.push_back(slot);
        const Settlement settlement = clearing.settle(scheme, matching);
        audit_books(priced, market, settlement, findings, slot);
        audit_users(priced, settlement, findings, slot);
        audit_matching(clearing, scheme, settlement, findings, slot);
        if (clearing.prices(scheme) == Prices::searched) {
            audit_leaders(parameters, priced, exact, findings.test(slot, Property::leader_optimality));
        }
        findings.test(slot, Property::truthfulness);
        findings.test(slot, Property::uav_truthfulness);
    }
    if (findings.wants_any(Property::truthfulness, Property::uav_truthfulness)) {
        audit_lies(clearing, exact, feasible_slots, findings);
    }
}

}  // namespace skybid::stackelberg
