#include "host/models/stackelberg/pairing.hpp"

#include <algorithm>
#include <numeric>

namespace skybid::stackelberg {

Preferences Pairing::preferences(const Market& market) {
    of_uav_.clear();
    of_cluster_.clear();
    for (const Offer& offer : market.offers) {
        of_uav_.push_back(offer.uav_gain);
        of_cluster_.push_back(offer.users_utility);
    }
    return {market.uavs, market.clusters, of_uav_.data(), of_cluster_.data()};
}

void Pairing::accept_deferred(const Market& market) {
    const std::span<const int> found = matcher_.accept_deferred(preferences(market));
    matching_.assign(found.begin(), found.end());
}

/// Algorithm 3: rounds of proposals, in which an acceptance is final.
void Pairing::accept_at_once(const Market& market, double Offer::*winner_by) {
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
            if (suitor == none || market.offer(uav, wanted).*winner_by > market.offer(suitor, wanted).*winner_by) {
                suitor = uav;
            }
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

void Pairing::take_cheapest(const Market& market) {
    of_cluster_.assign(market.clusters, -infinity);
    for (int pair = 0; pair < count_of(market.offers); ++pair) {
        of_cluster_[pair % market.clusters] =
            max(of_cluster_[pair % market.clusters], market.offers[pair].users_utility);
    }
    std::sort(clusters_.begin(), clusters_.end(),
              [&](int a, int b) { return of_cluster_[a] != of_cluster_[b] ? of_cluster_[a] > of_cluster_[b] : a < b; });
    for (int turn = 0; turn < min(market.uavs, market.clusters); ++turn) {
        const int cluster = clusters_[turn];
        int cheapest = none;
        for (int uav = 0; uav < market.uavs; ++uav) {
            const bool better =
                cheapest == none || market.offer(uav, cluster).payment < market.offer(cheapest, cluster).payment;
            if (matching_[uav] == none && better) {
                cheapest = uav;
            }
        }
        matching_[cheapest] = cluster;
    }
}

void Pairing::pick_at_random(const Market& market) {
    for (int uav = 0; uav < market.uavs && !clusters_.empty(); ++uav) {
        const int left = count_of(clusters_);
        const auto picked =
            clusters_.begin() + min(static_cast<int>(static_cast<double>(market.random_picks[uav]) * left), left - 1);
        matching_[uav] = *picked;
        clusters_.erase(picked);
    }
}

const Pairs& Pairing::match_optimally(const Market& market) {
    of_uav_.clear();
    for (const Offer& offer : market.offers) {
        of_uav_.push_back(offer.users_utility + offer.payment - offer.flight_cost);
    }
    const std::span<const int> found = matcher_.assign(of_uav_, market.uavs, market.clusters);
    matching_.assign(found.begin(), found.end());
    return matching_;
}

const Pairs& Pairing::match(const SchemeEntry& scheme, const Market& market) {
    if (scheme.is_users()) {
        return matching_ = scheme.call(market);
    }
    matching_.assign(market.uavs, none);
    clusters_.resize(market.clusters);
    std::iota(clusters_.begin(), clusters_.end(), 0);
    scheme.rule.match(*this, market);
    return matching_;
}

const Pairs& Pairing::match_checked(const SchemeEntry& scheme, const Market& market) {
    const Pairs& matching = match(scheme, market);
    if (scheme.is_users()) {
        scheme.require_feasible(flaw_in(matching, market));
    }
    return matching;
}

std::string flaw_in(const Pairs& matching, const Market& market) {
    return flaw_in_matching(matching, {"UAV", market.uavs}, {"cluster", market.clusters});
}

}  // namespace skybid::stackelberg
