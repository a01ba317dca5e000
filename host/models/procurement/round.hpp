#pragma once

#include <span>
#include <vector>

#include "host/base/numbers.hpp"
#include "host/models/procurement/parameters.hpp"
#include "kernels/procurement/task_set.hpp"
#include "skybid/procurement.hpp"

namespace skybid::procurement {

/// A set of tasks on the host, of any width.
using Members = std::span<const u64>;

inline bool overlap(Members a, Members b) {
    SKYBID_EXPECT(!a.empty() && a.size() == b.size());
    u64 common = a[0] & b[0];
    for (std::size_t w = 1; w < a.size(); ++w) {
        common |= a[w] & b[w];
    }
    return common != 0;
}

inline int count_common(Members a, Members b) {
    SKYBID_EXPECT(!a.empty() && a.size() == b.size());
    int count = count_bits(a[0] & b[0]);
    for (std::size_t w = 1; w < a.size(); ++w) {
        count += count_bits(a[w] & b[w]);
    }
    return count;
}

inline void add_to(std::vector<u64>& set, Members added) {
    SKYBID_EXPECT(set.size() == added.size());
    for (std::size_t w = 0; w < added.size(); ++w) {
        set[w] |= added[w];
    }
}

inline void remove_from(std::vector<u64>& set, Members removed) {
    SKYBID_EXPECT(set.size() == removed.size());
    for (std::size_t w = 0; w < removed.size(); ++w) {
        set[w] &= ~removed[w];
    }
}

template <class Visit>
void for_each_member(Members members, Visit visit) {
    for_each_task(members.data(), count_of(members), visit);
}

/// An offer, as the auction sees it.
struct Lot {
    int uav;
    Offer offer;
    Members members;
    double energy_j;
};

/// One slot of one community under one scheme, ready to be cleared.
struct Round {
    const Parameters* parameters = nullptr;
    int slot = 0;
    int slots = 0;
    int words = 1;
    Tasks tasks{};
    const float* unit_costs = nullptr;
    std::vector<Bidder> uavs;
    std::span<const double> markups;  ///< Ptero's lambda, for each UAV.
    std::vector<Lot> lots;            ///< All offers, in offer order.

    [[nodiscard]] bool is_valid(const Lot& lot) const {
        return uavs[lot.uav].budget_j > 0 && lot.energy_j <= uavs[lot.uav].left_j;
    }
    [[nodiscard]] double claim(const Lot& lot) const {
        return parameters->price(lot.offer.view, uavs[lot.uav].unit_price);
    }
    [[nodiscard]] double true_cost(const Lot& lot) const {
        return parameters->price(lot.offer.view, unit_costs[lot.uav]);
    }

    /// Of the tasks in both sets.
    [[nodiscard]] double load_of(Members a, Members b) const {
        double load = 0;
        for (std::size_t w = 0; w < a.size(); ++w) {
            const u64 common = a[w] & b[w];
            for_each_task(&common, 1, [&](int task) { load += tasks.size_mbit[64 * w + task]; });
        }
        return load;
    }
};

struct Win {
    int lot;
    double payment;          ///< Undefined under a scheme that names none.
    double fresh_load_mbit;  ///< Of its tasks that were still waiting.
};

using Wins = std::vector<Win>;

}  // namespace skybid::procurement
