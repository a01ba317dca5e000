#include <algorithm>
#include <tuple>

#include "host/models/stackelberg/schemes.hpp"

namespace skybid::stackelberg {

std::vector<Quantity> declared_metrics() {
    return {
        {"social_welfare", "Social welfare", "coins", Better::higher, "UAVs' plus users' utility"},
        {"uav_utility", "UAV utility", "coins", Better::higher,
         "Of all UAVs, idle ones included, with their true mining shares"},
        {"user_utility", "Total user utility", "coins", Better::higher, "Of all users, eq. (14)"},
        {"mean_user_utility", "Mean user utility", "coins", Better::higher, "That, over the number of users"},
        {"payments", "Payments", "coins", Better::neither, "Paid by all users"},
        {"bandwidth_price", "Price of bandwidth", "coins/MHz", Better::neither,
         "Paid for bandwidth, over what was sold"},
        {"compute_price", "Price of computing", "coins/GHz", Better::neither, "Paid for compute, over what was sold"},
        {"bandwidth_sold_share", "Share of bandwidth sold", "", Better::neither, "Of all UAVs' bandwidth",
         Scale::share},
        {"compute_sold_share", "Share of computing sold", "", Better::neither, "Of all UAVs' compute", Scale::share},
        {"served_share", "Share served", "", Better::higher, "Users with both resources", Scale::share},
        {"stranded_share", "Share of users stranded", "", Better::lower, "Users with bandwidth but no compute",
         Scale::share},
        {"losing_user_share", "Share of users who lose", "", Better::lower, "Users whose utility is negative",
         Scale::share},
        {"losing_uavs", "UAVs that lose", "", Better::lower, "Matched UAVs that would be better off idle"},
        {"matched_pairs", "Matched pairs", "", Better::neither, "With or without a sale"},
        {"blocking_pairs", "Blocking pairs", "", Better::lower,
         "UAVs and clusters that would both rather have each other"},
        {"leader_value", "Value to the leaders", "coins", Better::higher,
         "Mean value of the leader's problem over all pairs; it shows the search's gap"}};
}

std::vector<Quantity> declared_series() {
    return {{"uav_utility", "UAV utility", "coins", Better::higher,
             "Of the final matching, at each generation's best prices"},
            {"user_utility", "Total user utility", "coins", Better::higher,
             "Of all users, at each generation's best prices"},
            {"mean_user_utility", "Mean user utility", "coins", Better::higher,
             "Of a user, at each generation's best prices"}};
}

void measure(Clearing& clearing, Row row) {
    const Context& context = clearing.context;
    const Parameters& parameters = context.parameters;
    if (!parameters.consensus.nodes.enabled) {
        return;
    }
    const Priced& priced = clearing.priced();
    for (int slot = 0; slot < context.scheme_count(); ++slot) {
        const std::span<const double> spare_ghz(skybid::row(priced.spare_ghz, slot, priced.uavs()), priced.uavs());
        ledger::mine_and_audit(parameters.consensus, *priced.community.consensus_seed, spare_ghz, clearing.agreement);
        ledger::report_agreement(clearing.agreement, row, slot);
    }
}

Node outcome(Clearing& clearing, int slot) {
    const Settlement settlement = clearing.settle(clearing.context.scheme(slot));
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
