#include "host/models/stackelberg/schemes.hpp"

#include <algorithm>
#include <numeric>

#include "host/matching/one_to_one.hpp"

namespace skybid::stackelberg {

const std::vector<Declared<Matcher::Rule>>& Matcher::rules() {
    static const std::vector<Declared<Rule>> all{
        {{"dara", Origin::paper, "UAVs propose by their gain, and each cluster at once takes the best for its users"},
         [](Matcher& m, const Market& market) { m.accept_at_once(market, &Offer::users_utility); }},
        {{"rsa", Origin::baseline, "Each UAV takes a random cluster"},
         [](Matcher& m, const Market& market) { m.pick_at_random(market); }},
        {{"rsfp", Origin::baseline, "Random clusters, at fixed prices"},
         [](Matcher& m, const Market& market) { m.pick_at_random(market); }},
        {{"sfa", Origin::baseline, "As dara, but a cluster goes to the UAV that earns most"},
         [](Matcher& m, const Market& market) { m.accept_at_once(market, &Offer::uav_utility); }},
        {{"gaa", Origin::baseline, "Clusters in turn take the UAV that costs them least"},
         [](Matcher& m, const Market& market) { m.take_cheapest(market); }},
        {{"stable", Origin::ours, "Deferred acceptance among the pairs in which both gain"},
         [](Matcher& m, const Market& market) {
             const std::span<const int> found = m.deferred_.solve(m.preferences(market));
             m.matching_.assign(found.begin(), found.end());
         }},
        {{"optimal", Origin::benchmark, "The matching of greatest welfare at these offers"},
         [](Matcher& m, const Market& market) { static_cast<void>(m.match_optimally(market)); }},
    };
    return all;
}

std::vector<SchemeInfo> Matcher::describe(const UserSchemes& user_schemes) {
    return scheme_infos(rules(), user_schemes);
}

bool Matcher::has_fixed_prices(int scheme) { return is_named(rules(), scheme, "rsfp"); }

Preferences Matcher::preferences(const Market& market) {
    of_uav_.clear();
    of_cluster_.clear();
    for (const Offer& offer : market.offers) {
        of_uav_.push_back(offer.uav_gain);
        of_cluster_.push_back(offer.users_utility);
    }
    return {market.uavs, market.clusters, of_uav_, of_cluster_};
}

/// Algorithm 3: rounds of proposals, in which an acceptance is final.
void Matcher::accept_at_once(const Market& market, double Offer::*winner_by) {
    for (int pairs = 0; pairs < min(market.uavs, market.clusters);) {
        suitors_.assign(market.clusters, none);
        for (int uav = 0; uav < market.uavs; ++uav) {
            if (matching_[uav] != none) {
                continue;
            }
            const int wanted = *std::max_element(clusters_.begin(), clusters_.end(), [&](int a, int b) {
                return market.offer(uav, a).uav_gain < market.offer(uav, b).uav_gain;
            });
            int& suitor = suitors_[wanted];
            suitor = suitor == none || market.offer(uav, wanted).*winner_by > market.offer(suitor, wanted).*winner_by
                         ? uav
                         : suitor;
        }
        for (const int cluster : clusters_) {
            if (suitors_[cluster] != none) {
                matching_[suitors_[cluster]] = cluster;
                ++pairs;
            }
        }
        std::erase_if(clusters_, [&](int cluster) { return suitors_[cluster] != none; });
    }
}

void Matcher::take_cheapest(const Market& market) {
    held_.assign(market.clusters, -infinity);
    for (int pair = 0; pair < count_of(market.offers); ++pair) {
        held_[pair % market.clusters] = max(held_[pair % market.clusters], market.offers[pair].users_utility);
    }
    std::sort(clusters_.begin(), clusters_.end(),
              [&](int a, int b) { return held_[a] != held_[b] ? held_[a] > held_[b] : a < b; });
    for (int turn = 0; turn < min(market.uavs, market.clusters); ++turn) {
        const int cluster = clusters_[turn];
        int cheapest = none;
        for (int uav = 0; uav < market.uavs; ++uav) {
            const bool better =
                cheapest == none || market.offer(uav, cluster).payment < market.offer(cheapest, cluster).payment;
            cheapest = matching_[uav] == none && better ? uav : cheapest;
        }
        matching_[cheapest] = cluster;
    }
}

void Matcher::pick_at_random(const Market& market) {
    for (int uav = 0; uav < market.uavs && !clusters_.empty(); ++uav) {
        const int left = count_of(clusters_);
        const auto picked =
            clusters_.begin() + min(static_cast<int>(static_cast<double>(market.random_picks[uav]) * left), left - 1);
        matching_[uav] = *picked;
        clusters_.erase(picked);
    }
}

const Matching& Matcher::match_optimally(const Market& market) {
    of_uav_.clear();
    for (const Offer& offer : market.offers) {
        of_uav_.push_back(offer.users_utility + offer.payment - offer.flight_cost);
    }
    const std::span<const int> found = assignment_.solve(of_uav_, market.uavs, market.clusters);
    matching_.assign(found.begin(), found.end());
    return matching_;
}

const Matching& Matcher::match(int scheme, const Market& market) {
    if (const auto* added = find_user_scheme(rules(), user_schemes_, scheme)) {
        return matching_ = call_user_scheme(*added, market);
    }
    matching_.assign(market.uavs, none);
    clusters_.resize(market.clusters);
    std::iota(clusters_.begin(), clusters_.end(), 0);
    rules()[scheme].rule(*this, market);
    return matching_;
}

const Matching& Matcher::match_checked(int scheme, const Market& market) {
    const Matching& matching = match(scheme, market);
    if (const auto* added = find_user_scheme(rules(), user_schemes_, scheme)) {
        require_feasible(added->info, flaw_in(matching, market));
    }
    return matching;
}

std::string flaw_in(const Matching& matching, const Market& market) {
    return flaw_in_matching(matching, {"UAV", market.uavs}, {"cluster", market.clusters});
}

}  // namespace skybid::stackelberg
