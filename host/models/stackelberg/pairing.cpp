#include "host/models/stackelberg/pairing.hpp"

#include "host/engine/matcher.hpp"

namespace skybid::stackelberg {

const Pairs& Pairing::match(Method method, const Market& market) {
    LaneTeam team;
    const int* cluster_of = matchmaker(market).match(team, method, market);
    pairs_.assign(cluster_of, cluster_of + market.uavs);
    return pairs_;
}

const Pairs& Pairing::match(const SchemeEntry& scheme, const Market& market) {
    if (scheme.is_users()) {
        return pairs_ = scheme.call(market);
    }
    return match(scheme.rule.method, market);
}

const Pairs& Pairing::match_checked(const SchemeEntry& scheme, const Market& market) {
    const Pairs& pairs = match(scheme, market);
    if (scheme.is_users()) {
        scheme.require_feasible(flaw_in(pairs, market));
    }
    return pairs;
}

std::string flaw_in(const Pairs& pairs, const Market& market) {
    return flaw_in_matching(pairs, {"UAV", market.uavs}, {"cluster", market.clusters});
}

}  // namespace skybid::stackelberg
