#pragma once

#include "kernels/stackelberg/market.hpp"

/// The leader's problem for one UAV and one cluster. Both searches are made of these same operations in the same order,
/// so that their values can be compared to the bit.
namespace skybid::stackelberg {

inline constexpr int code_count = 1024;

/// A genome is 1024 * bandwidth code + compute code. This one sells nothing, so it is always feasible.
inline constexpr int no_sale = code_count * code_count - 1;

SKYBID_HD inline int bandwidth_code(int genome) { return genome >> 10; }
SKYBID_HD inline int compute_code(int genome) { return genome & (code_count - 1); }
SKYBID_HD inline float price_at(int code, float step) { return (static_cast<float>(code) + 0.5F) * step; }

/// What a buyer takes at a price.
SKYBID_HD inline float quantity(Appetite appetite, float inverse_price) {
    return math::at_least(math::fma(appetite.worth, inverse_price, -appetite.least), appetite.least);
}

/// One resource's part of eq. (14).
SKYBID_HD inline float surplus(Appetite appetite, float bought, float price) {
    return appetite.worth * math::log1p(bought / appetite.least) - price * bought;
}

/// Sales of compute, plus the expected income from mining with the rest.
SKYBID_HD inline float compute_income(Seller seller, float reward_coins, float price, float sold_ghz) {
    const float spare = math::at_least(seller.compute_ghz - sold_ghz, 0.0F);
    const float share = spare / math::at_least(spare + seller.rivals_ghz, 1e-30F);
    return math::fma(price, sold_ghz, reward_coins * (seller.rivals_ghz > 0 ? share : 1.0F));
}

/// Values are never negative, so their bits order them as integers, with room below for the infeasible.
inline constexpr int infeasible = -1;
SKYBID_HD inline int score_of(float value, bool feasible) {
    return feasible ? static_cast<int>(math::bits_of(value)) : infeasible;
}
SKYBID_HD inline float value_of(int score) { return math::from_bits(static_cast<u32>(score)); }

struct Purchase {
    float bandwidth_mhz;
    float compute_ghz;
};

SKYBID_HD inline Purchase purchase(const Need& need, int genome, float inverse_bandwidth_price,
                                   float inverse_compute_price) {
    const bool buys = bandwidth_code(genome) < need.bandwidth.limit_code;
    const float bandwidth = quantity(need.bandwidth, inverse_bandwidth_price);
    const float compute = quantity(need.compute, inverse_compute_price);
    return {buys ? bandwidth : 0.0F, buys && compute_code(genome) < need.compute.limit_code ? compute : 0.0F};
}

/// One cluster's users, facing one UAV.
struct Pair {
    const Need* needs;
    int size;
    PriceSteps steps;
    Seller seller;
    float reward_coins;

    [[nodiscard]] SKYBID_HD int score(int genome, Purchase total) const {
        const float income =
            compute_income(seller, reward_coins, price_at(compute_code(genome), steps.compute), total.compute_ghz);
        return score_of(math::fma(price_at(bandwidth_code(genome), steps.bandwidth), total.bandwidth_mhz, income),
                        total.bandwidth_mhz <= seller.bandwidth_mhz && total.compute_ghz <= seller.compute_ghz);
    }

    /// Of one genome on its own.
    [[nodiscard]] SKYBID_HD int score(int genome) const {
        Purchase total{0, 0};
        for (int i = 0; i < size; ++i) {
            const Purchase own = purchase(needs[i], genome, 1.0F / price_at(bandwidth_code(genome), steps.bandwidth),
                                          1.0F / price_at(compute_code(genome), steps.compute));
            total = {total.bandwidth_mhz + own.bandwidth_mhz, total.compute_ghz + own.compute_ghz};
        }
        return score(genome, total);
    }
};

SKYBID_HD inline Pair pair_of(const Clusters& clusters, int community, int uav, int cluster, float reward_coins) {
    const int* starts = clusters.starts_of(community);
    return {row(clusters.needs, community, clusters.users) + starts[cluster], starts[cluster + 1] - starts[cluster],
            row(clusters.steps, community, clusters.cluster_capacity)[cluster],
            row(clusters.sellers, community, clusters.uavs)[uav], reward_coins};
}

}  // namespace skybid::stackelberg
