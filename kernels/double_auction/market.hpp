#pragma once

#include "kernels/core/portable.hpp"

namespace skybid::double_auction {

inline constexpr int max_task_types = 32;

/// One side of a batch of communities, a row for each.
struct Players {
    int capacity;
    float* x_m;
    float* y_m;
    u32* types;    ///< Bit k: a UAV has a task of type k, or a server's app of type k is idle.
    float* price;  ///< A UAV's overbid, or a server's ask.

    SKYBID_HD Players operator[](int community) const {
        const i64 first = static_cast<i64>(community) * capacity;
        return {capacity, x_m + first, y_m + first, types + first, price + first};
    }

    template <class Visit>
    void arrays(Visit visit) {
        visit(x_m, capacity);
        visit(y_m, capacity);
        visit(types, capacity);
        visit(price, capacity);
    }
};

/// A batch of communities. All have the same servers count; under Poisson arrivals their fleets differ.
struct Markets {
    int task_types;
    int* uav_counts;
    Players uavs;
    Players servers;
    u32* consensus_seeds;

    [[nodiscard]] SKYBID_HD i64 link_capacity() const { return static_cast<i64>(uavs.capacity) * servers.capacity; }
};

}  // namespace skybid::double_auction
