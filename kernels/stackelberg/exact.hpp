#pragma once

#include "kernels/core/scratch.hpp"
#include "kernels/stackelberg/leader.hpp"

namespace skybid::stackelberg {

/// The best of all 2^20 price pairs, for some UAVs at one cluster, which is the item.
///
/// Those who buy bandwidth are always a prefix of the sorted users, and the bandwidth price reaches the compute side
/// only through that prefix. So users join one at a time, and each prefix needs one pass over each code.
struct ExactPricing {
    static constexpr const char* name = "exact_pricing";
    static constexpr int window = 128;  ///< Bandwidth codes held at once, which keeps a warp's scratch small.

    Clusters clusters;
    float reward_coins;
    int first_cluster;
    Interval<int> uavs;
    int* genomes;

    /// A UAV's search so far.
    struct Best {
        int score;
        int prefix;         ///< For which the next two hold.
        int compute_score;  ///< The most that compute and mining can bring.
        int compute_code;   ///< The lowest that does; `none` until needed.
    };

    struct Work {
        float* compute_ghz;    ///< The prefix's demand at each code.
        float* bandwidth_mhz;  ///< Likewise, within the window.
        Best* best;
    };

    SKYBID_HD Work carve(Scratch& scratch) const {
        return {scratch.take<float>(code_count), scratch.take<float>(window), scratch.take<Best>(clusters.uavs)};
    }

    template <class Team>
    SKYBID_HD void operator()(Team& team, int item) const {
        const Work work = team.scratch_for(*this);
        const int community = (first_cluster + item) / clusters.cluster_capacity;
        const int cluster = (first_cluster + item) % clusters.cluster_capacity;
        int* results = row(genomes, community, i64{clusters.uavs} * clusters.cluster_capacity) + cluster;
        const Pair users = pair_of(clusters, community, 0, cluster, reward_coins);

        team.for_each(code_count, [&](int code) { work.compute_ghz[code] = 0; });
        team.for_each(uavs.high - uavs.low + 1, [&](int i) {
            const int uav = uavs.low + i;
            work.best[uav] = {pair_of(clusters, community, uav, cluster, reward_coins).score(no_sale, {0, 0}), 0, 0,
                              none};
            *row(results, uav, clusters.cluster_capacity) = no_sale - (code_count - 1);
        });
        for (int prefix = 1; prefix <= users.size; ++prefix) {
            const Need joining = users.needs[prefix - 1];
            team.for_each(joining.compute.limit_code, [&](int code) {
                work.compute_ghz[code] += quantity(joining.compute, 1.0F / price_at(code, users.steps.compute));
            });
            const int lowest = prefix < users.size ? users.needs[prefix].bandwidth.limit_code : 0;
            for (int end = joining.bandwidth.limit_code; end > lowest; end -= window) {
                const Interval<int> codes{max(lowest, end - window), end - 1};
                sum_bandwidth(team, work, users, prefix, codes);
                bool anyone_fits = false;
                for (int uav = uavs.low; uav <= uavs.high; ++uav) {
                    const Pair pair = pair_of(clusters, community, uav, cluster, reward_coins);
                    if (work.bandwidth_mhz[codes.high - codes.low] <= pair.seller.bandwidth_mhz) {
                        anyone_fits = true;
                        improve(team, work, pair, prefix, codes, work.best[uav],
                                *row(results, uav, clusters.cluster_capacity));
                    }
                }
                if (!anyone_fits) {
                    return;  // Demand only grows from here.
                }
            }
        }
    }

  private:
    template <class Team>
    SKYBID_HD static void sum_bandwidth(Team& team, Work work, const Pair& users, int prefix, Interval<int> codes) {
        const int count = codes.high - codes.low + 1;
        team.for_each(count, [&](int i) { work.bandwidth_mhz[i] = 0; });
        for (int user = 0; user < prefix; ++user) {
            const Appetite appetite = users.needs[user].bandwidth;
            team.for_each(count, [&](int i) {
                work.bandwidth_mhz[i] += quantity(appetite, 1.0F / price_at(codes.low + i, users.steps.bandwidth));
            });
        }
    }

    template <class Team>
    SKYBID_HD static void improve(Team& team, Work work, const Pair& pair, int prefix, Interval<int> codes,
                                  Best& stored, int& result) {
        const auto compute_score = [&](int code) {
            const float sold = work.compute_ghz[code];
            return score_of(compute_income(pair.seller, pair.reward_coins, price_at(code, pair.steps.compute), sold),
                            sold <= pair.seller.compute_ghz);
        };
        Best best = stored;
        if (best.prefix != prefix) {
            best = {best.score, prefix, team.greatest(code_count, infeasible, compute_score), none};
        }
        const auto score = [&](int i) {
            const float sold = work.bandwidth_mhz[i];
            return score_of(
                math::fma(price_at(codes.low + i, pair.steps.bandwidth), sold, value_of(best.compute_score)),
                sold <= pair.seller.bandwidth_mhz);
        };
        const int count = codes.high - codes.low + 1;
        const int found = team.greatest(count, infeasible, score);
        // Codes are visited from the top, so an equal value has the lower code and wins the tie.
        if (found >= best.score) {
            best.score = found;
            if (best.compute_code == none) {
                best.compute_code = team.least(code_count, code_count, [&](int code) {
                    return compute_score(code) == best.compute_score ? code : code_count;
                });
            }
            const int code = codes.low + team.least(count, count, [&](int i) { return score(i) == found ? i : count; });
            team.once([&] { result = code * code_count + best.compute_code; });
        }
        team.once([&] { stored = best; });
    }
};

}  // namespace skybid::stackelberg
