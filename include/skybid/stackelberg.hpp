#pragma once

#include <cstddef>
#include <functional>
#include <span>
#include <vector>

namespace skybid::stackelberg {

/// What one UAV and one cluster would trade at the UAV's prices, in coins.
struct Offer {
    double bandwidth_price;  ///< For each MHz.
    double compute_price;    ///< For each GHz.
    double payment;          ///< By all the cluster's users.
    double users_utility;    ///< After that payment.
    double flight_cost;
    double uav_utility;  ///< Payment and expected mining, less flight and chip.
    double uav_gain;     ///< That, less the utility of staying idle.
};

struct Market {
    int uavs;
    int clusters;
    std::span<const Offer> offers;
    std::span<const float> random_picks;  ///< For each UAV, uniform on [0, 1), for schemes that need chance.

    [[nodiscard]] constexpr const Offer& offer(std::size_t uav, std::size_t cluster) const {
        return offers[uav * static_cast<std::size_t>(clusters) + cluster];
    }
};

/// Gives each UAV's cluster, or -1 to leave it idle. A cluster may have one UAV.
using Scheme = std::function<std::vector<int>(const Market&)>;

}  // namespace skybid::stackelberg
