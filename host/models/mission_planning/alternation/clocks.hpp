#pragma once

#include "kernels/mission_planning/problem.hpp"

namespace skybid::mission_planning {

/// How good a plan of a given length is.
struct Merit {
    double shortfall = infinity;  ///< P5.4's eta, as a share of the largest task; never negative.
    double cost = infinity;       ///< The objective, but for the mission's length.

    [[nodiscard]] bool is_feasible() const { return shortfall <= shortfall_tolerance; }

    /// By more than this share of the other's shortfall or, if both are feasible, of its cost.
    [[nodiscard]] bool beats(const Merit& other, double margin) const {
        if (other.is_feasible()) {
            return is_feasible() && cost < other.cost - margin * std::abs(other.cost);
        }
        return is_feasible() || shortfall < (1 - margin) * other.shortfall;
    }
};

/// Raises every clock towards its top, so that the shares can be chosen freely. A device that cannot finish alone is
/// not raised beyond half its battery.
void raise_clocks(const Problem& problem, Plan& plan);

/// Stops the UAV's clock wherever it has nothing to compute.
void rest_idle_uav(const Problem& problem, Plan& plan);

/// P5.2, by the paper's Algorithm 1: gives a plan clocks for its path and shares. No device is left computing more
/// than its task.
Merit choose_clocks(const Problem& problem, Plan& plan);

}  // namespace skybid::mission_planning
