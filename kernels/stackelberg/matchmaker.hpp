#pragma once

#include "kernels/core/lane_sort.hpp"
#include "kernels/core/numbers.hpp"
#include "kernels/matching/assignment.hpp"
#include "kernels/matching/deferred_acceptance.hpp"
#include "kernels/stackelberg/offers.hpp"

namespace skybid::stackelberg {

/// The built-in schemes. The one with prices of its own is last, so that the others share one table of offers.
enum class Method : int { dara, rsa, sfa, gaa, stable, optimal, rsfp, count };

SKYBID_HD inline Prices prices_of(Method method) { return method == Method::rsfp ? Prices::fixed : Prices::searched; }

/// Pairs UAVs with clusters by any built-in scheme.
class Matchmaker {
  public:
    /// With room for markets of up to these sizes.
    SKYBID_HD Matchmaker(Scratch& s, int uavs, int clusters)
        : cluster_of_(s.take<int>(uavs)),
          wanted_(s.take<int>(uavs)),
          free_(s.take<int>(clusters)),
          suitors_(s.take<int>(clusters)),
          best_(s.take<double>(clusters)),
          of_uav_(s.take<double>(i64{uavs} * clusters)),
          of_cluster_(s.take<double>(i64{uavs} * clusters)),
          assignment_(s, uavs, clusters),
          deferred_(s, uavs, clusters) {}

    /// Each UAV's cluster, or `none`; valid until the next call.
    template <class Team>
    SKYBID_HD const int* match(Team& team, Method method, const Market& market) const {
        team.spread(market.uavs, [&](int uav) { cluster_of_[uav] = none; });
        team.spread(market.clusters, [&](int cluster) { free_[cluster] = cluster; });
        switch (method) {
            case Method::stable: return deferred_.solve(team, preferences(team, market));
            case Method::optimal: return match_optimally(team, market);
            case Method::gaa: take_cheapest(team, market); break;
            case Method::rsa:
            case Method::rsfp: team.once([&] { pick_at_random(market); }); break;
            default: accept_at_once(team, market, method == Method::sfa ? &Offer::uav_utility : &Offer::users_utility);
        }
        return cluster_of_;
    }

    /// On one lane, calls visit(uav, cluster) for each pair that would both rather have each other.
    template <class Team, class Visit>
    SKYBID_HD void for_each_blocking_pair(Team& team, const Market& market, const int* cluster_of, Visit visit) const {
        const Preferences likes = preferences(team, market);
        team.once([&] { likes.for_each_blocking_pair(cluster_of, best_, visit); });
    }

  private:
    template <class Team>
    SKYBID_HD Preferences preferences(Team& team, const Market& market) const {
        team.spread(count_of(market.offers), [&](int pair) {
            of_uav_[pair] = market.offers[pair].uav_gain;
            of_cluster_[pair] = market.offers[pair].users_utility;
        });
        return {market.uavs, market.clusters, of_uav_, of_cluster_};
    }

    /// Algorithm 3: rounds of proposals, in which an acceptance is final.
    template <class Team>
    SKYBID_HD void accept_at_once(Team& team, const Market& market, double Offer::*winner_by) const {
        team.spread(market.clusters, [&](int cluster) { suitors_[cluster] = none; });
        for (int free = market.clusters; free > max(market.clusters - market.uavs, 0);) {
            team.spread(market.uavs, [&](int uav) {
                wanted_[uav] = cluster_of_[uav] == none ? favourite(market, uav, free) : none;
            });
            team.once([&] {
                for (int uav = 0; uav < market.uavs; ++uav) {
                    if (const int cluster = wanted_[uav]; cluster != none) {
                        int& suitor = suitors_[cluster];
                        if (suitor == none ||
                            market.offer(uav, cluster).*winner_by > market.offer(suitor, cluster).*winner_by) {
                            suitor = uav;
                        }
                    }
                }
            });
            team.spread(free, [&](int i) {
                if (suitors_[free_[i]] != none) {
                    cluster_of_[suitors_[free_[i]]] = free_[i];
                }
            });
            free = team.compact(market.clusters, free_, [&](int cluster) { return suitors_[cluster] == none; });
        }
    }

    [[nodiscard]] SKYBID_HD int favourite(const Market& market, int uav, int free) const {
        int best = free_[0];
        for (int i = 1; i < free; ++i) {
            if (market.offer(uav, free_[i]).uav_gain > market.offer(uav, best).uav_gain) {
                best = free_[i];
            }
        }
        return best;
    }

    template <class Team>
    SKYBID_HD void take_cheapest(Team& team, const Market& market) const {
        team.spread(market.clusters, [&](int cluster) {
            best_[cluster] = -infinity;
            for (int uav = 0; uav < market.uavs; ++uav) {
                best_[cluster] = max(best_[cluster], market.offer(uav, cluster).users_utility);
            }
        });
        team.once([&] {
            sort_on_lane(free_, market.clusters,
                         [&](int a, int b) { return best_[a] != best_[b] ? best_[a] > best_[b] : a < b; });
        });
        for (int turn = 0; turn < min(market.uavs, market.clusters); ++turn) {
            const Least cheapest = team.first_least(market.uavs, infinity, [&](int uav) {
                return cluster_of_[uav] == none ? market.offer(uav, free_[turn]).payment : infinity;
            });
            SKYBID_EXPECT(cheapest.place != none);
            team.once([&] { cluster_of_[cheapest.place] = free_[turn]; });
        }
    }

    SKYBID_HD void pick_at_random(const Market& market) const {
        for (int uav = 0, left = market.clusters; uav < market.uavs && left > 0; ++uav, --left) {
            const int place = min(static_cast<int>(static_cast<double>(market.random_picks[uav]) * left), left - 1);
            cluster_of_[uav] = free_[place];
            close_gap(free_, left, place);
        }
    }

    template <class Team>
    SKYBID_HD const int* match_optimally(Team& team, const Market& market) const {
        team.spread(count_of(market.offers), [&](int pair) {
            const Offer& offer = market.offers[pair];
            of_uav_[pair] = offer.users_utility + offer.payment - offer.flight_cost;
        });
        return assignment_.part(market.uavs, market.clusters).solve(team, of_uav_);
    }

    int* cluster_of_;
    int* wanted_;
    int* free_;  ///< Clusters.
    int* suitors_;
    double* best_;  ///< For each cluster.
    double* of_uav_;
    double* of_cluster_;
    Assignment assignment_;
    DeferredAcceptance deferred_;
};

}  // namespace skybid::stackelberg
