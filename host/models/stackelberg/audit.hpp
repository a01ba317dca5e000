#pragma once

#include <cmath>

#include "host/models/stackelberg/repricer.hpp"
#include "host/models/stackelberg/schemes.hpp"

namespace skybid::stackelberg {

enum class Property {
    feasibility,
    budget_balance,
    leader_optimality,
    follower_optimality,
    individual_rationality,
    uav_rationality,
    tasks_can_run,
    stability,
    welfare_optimality,
    truthfulness,
    uav_truthfulness
};

inline constexpr double relative_slack = 1e-5;

/// For sums of float32 terms, whose error grows with their size.
inline double slack_for(double size) { return relative_slack * (1 + std::abs(size)); }

/// In double and from the definition, so that it shares nothing with the search.
inline double true_surplus(Appetite appetite, double bought, double price) {
    return appetite.worth * static_cast<double>(static_cast<float>(std::log1p(bought / appetite.least))) -
           price * bought;
}

/// Whether a settlement keeps within capacities and needs, and its money adds up.
void audit_books(const Priced& priced, const Market& market, const Settlement& settlement, Findings& findings,
                 int slot);

/// Tries lies one player at a time. All is priced exactly, as the truth is in `exact`, so that a gain comes from the
/// lie and not from the search's luck.
void audit_lies(Clearing& clearing, const Priced& exact, const std::vector<int>& slots, Findings& findings);

}  // namespace skybid::stackelberg
