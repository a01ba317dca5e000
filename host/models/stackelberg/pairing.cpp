#include "host/models/stackelberg/pairing.hpp"

#include "host/engine/matcher.hpp"

namespace skybid::stackelberg {

const Pairs& Pairing::match(Method method, const Market& market) {
    LaneTeam team;
    const int* cluster_of = matchmaker(market).match(team, method, market);
    pairs_.assign(cluster_of, cluster_of + market.uavs);
    return pairs_;
}

std::string flaw_in(const full::Decision& decision, const Market& market) {
    if (!decision.prices.empty() && decision.prices.size() != market.offers.size()) {
        return fmt::format("it has prices for {} pairs, and the market has {}", decision.prices.size(),
                           market.offers.size());
    }
    for (int pair = 0; pair < count_of(decision.prices); ++pair) {
        for (const double price : {decision.prices[pair].bandwidth, decision.prices[pair].compute}) {
            if (!(price >= 0 && price <= 1e30)) {
                return fmt::format("UAV {} asks cluster {} a price of {}, which is no finite amount of 0 or more",
                                   pair / market.clusters, pair % market.clusters, price);
            }
        }
    }
    return flaw_in(decision.clusters, market);
}

std::string flaw_in(const Pairs& pairs, const Market& market) {
    return flaw_in_matching(pairs, {"UAV", market.uavs}, {"cluster", market.clusters});
}

}  // namespace skybid::stackelberg
