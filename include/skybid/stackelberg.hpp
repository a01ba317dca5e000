#pragma once

#include <cstddef>
#include <functional>
#include <span>
#include <vector>

#include "skybid/turn.hpp"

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

/// For `Program::add_full`.
namespace full {

struct Seller {
    float bandwidth_mhz;
    float compute_ghz;
};

/// At a price below its limit, a user buys max(worth / price - least, least) of a resource.
struct Demand {
    float least;  ///< What meets its deadline.
    float worth;
    float limit_price;
};

/// It buys compute only if it gets bandwidth.
struct Buyer {
    int cluster;
    Demand bandwidth;
    Demand compute;
};

struct Market : stackelberg::Market {
    std::span<const Seller> sellers;  ///< For each UAV.
    std::span<const Buyer> buyers;    ///< For each user.
};

/// For each MHz and each GHz. They are rounded to float32.
struct Prices {
    double bandwidth;
    double compute;
};

struct Decision {
    std::vector<int> clusters;  ///< Each UAV's, or -1 to leave it idle.

    /// Empty, or for each pair in the order of `offers`. Where they differ from the offer's, the cluster's users buy in
    /// turn, for as long as the UAV has enough left.
    std::vector<Prices> prices{};
};

using Scheme = std::function<Decision(const Market&, Turn&)>;

}  // namespace full
}  // namespace skybid::stackelberg
