#pragma once

#include <functional>
#include <span>
#include <vector>

#include "skybid/turn.hpp"

namespace skybid::procurement {

struct Bidder {
    double unit_price;  ///< What it reports for each Mbit.
    double budget_j;    ///< Its energy for flight and computing over all slots,
    double left_j;      ///< and what remains of it.
};

/// A group of tasks that one UAV can reach, cover and afford the energy for.
struct Bid {
    int uav;
    std::span<const int> tasks;
    double load_mbit;
    double flight_m;
    double energy_j;
    double claim;  ///< The UAV's reported cost, in coins.
};

/// One slot's auction.
struct Market {
    int slot;
    int slots;
    double cloud_coins_per_mbit;  ///< Tasks in no winning group go to the cloud.
    std::span<const float> task_sizes_mbit;
    std::span<const Bidder> uavs;
    std::span<const Bid> bids;
};

struct Award {
    int bid;  ///< Its place in `Market::bids`.
    double payment;
};

/// Called once for each slot. A UAV may win once in it.
using Scheme = std::function<std::vector<Award>(const Market&)>;

/// For `Program::add_full`.
namespace full {

using Scheme = std::function<std::vector<Award>(const Market&, Turn&)>;

}  // namespace full
}  // namespace skybid::procurement
