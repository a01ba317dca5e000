#pragma once

#include <span>

#include "kernels/core/numbers.hpp"
#include "kernels/procurement/market.hpp"
#include "kernels/procurement/task_set.hpp"
#include "skybid/procurement.hpp"

namespace skybid::procurement {

/// A set of tasks, of any width.
using Members = std::span<const u64>;

SKYBID_HD inline bool overlap(Members a, Members b) {
    SKYBID_EXPECT(!a.empty() && a.size() == b.size());
    u64 common = a[0] & b[0];
    for (int w = 1; w < count_of(a); ++w) {
        common |= a[w] & b[w];
    }
    return common != 0;
}

SKYBID_HD inline int count_common(Members a, Members b) {
    SKYBID_EXPECT(!a.empty() && a.size() == b.size());
    int count = count_bits(a[0] & b[0]);
    for (int w = 1; w < count_of(a); ++w) {
        count += count_bits(a[w] & b[w]);
    }
    return count;
}

SKYBID_HD inline void fill(std::span<u64> set, u64 word) {
    for (u64& own : set) {
        own = word;
    }
}

SKYBID_HD inline void add_to(std::span<u64> set, Members added) {
    SKYBID_EXPECT(set.size() == added.size());
    for (int w = 0; w < count_of(set); ++w) {
        set[w] |= added[w];
    }
}

SKYBID_HD inline void remove_from(std::span<u64> set, Members removed) {
    SKYBID_EXPECT(set.size() == removed.size());
    for (int w = 0; w < count_of(set); ++w) {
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

/// The most that a round can hold.
struct RoundSizes {
    int uavs;
    int offers_each;
    int words;

    [[nodiscard]] SKYBID_HD int lots() const { return uavs * offers_each; }
};

/// A view of one slot of one community under one scheme, ready to be cleared.
struct Round {
    const Rules* rules;
    int slot;
    int slots;
    int words;
    Tasks tasks;
    const float* unit_costs;
    std::span<Bidder> uavs;
    const double* markups;     ///< Ptero's lambda, for each UAV.
    const double* job_values;  ///< Of having the energy for 0 to `slots` jobs after this slot, if a scheme asks.
    std::span<Lot> lots;       ///< All offers, in offer order.
    const int* first_lot;      ///< Of each UAV, and the end.

    [[nodiscard]] SKYBID_HD bool is_valid(const Lot& lot) const {
        return uavs[lot.uav].budget_j > 0 && lot.energy_j <= uavs[lot.uav].left_j;
    }
    [[nodiscard]] SKYBID_HD double claim(const Lot& lot) const {
        return rules->price(lot.offer.view, uavs[lot.uav].unit_price);
    }
    [[nodiscard]] SKYBID_HD double true_cost(const Lot& lot) const {
        return rules->price(lot.offer.view, unit_costs[lot.uav]);
    }

    /// Of the tasks in both sets.
    [[nodiscard]] SKYBID_HD double load_of(Members a, Members b) const {
        double load = 0;
        for (int w = 0; w < words; ++w) {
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

}  // namespace skybid::procurement
