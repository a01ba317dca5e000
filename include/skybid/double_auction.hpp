#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "skybid/turn.hpp"

namespace skybid::double_auction {

struct Uav {
    float x_m;
    float y_m;
    std::uint32_t tasks;  ///< Bit k is set if it has a task of type k.

    [[nodiscard]] bool has_task(int type) const { return ((tasks >> static_cast<unsigned>(type)) & 1U) != 0; }
};

struct Server {
    float x_m;
    float y_m;
    std::uint32_t idle_apps;  ///< Bit k is set if its app of type k is idle.
    float ask;                ///< For any one task.

    [[nodiscard]] bool is_idle(int type) const { return ((idle_apps >> static_cast<unsigned>(type)) & 1U) != 0; }
};

/// What the players report. It is the truth, except when the audit tries a lie.
struct Market {
    int task_types;
    std::span<const Uav> uavs;
    std::span<const Server> servers;
    std::span<const float> bids;

    /// What a UAV offers for each of its tasks at a server.
    [[nodiscard]] float bid(std::size_t uav, std::size_t server) const { return bids[uav * servers.size() + server]; }
};

/// One task goes to one idle app of its type. The auctioneer keeps the payment less the receipt.
struct Trade {
    int buyer;
    int seller;
    int task_type;
    double payment;
    double receipt;
};

/// Each task and each app may trade once.
using Scheme = std::function<std::vector<Trade>(const Market&)>;

/// For `Program::add_full`.
namespace full {

using Scheme = std::function<std::vector<Trade>(const Market&, Turn&)>;

}  // namespace full
}  // namespace skybid::double_auction
