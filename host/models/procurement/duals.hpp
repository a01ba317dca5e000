#pragma once

#include <vector>

#include "kernels/core/lane_team.hpp"
#include "kernels/procurement/round.hpp"

namespace skybid::procurement {

/// The dual solution that A_winner builds beside its winners (Algorithm 3, lines 11 to 23), in one round under Ptero.
struct Duals {
    std::vector<double> task_prices;  ///< h.
    std::vector<double> lot_slacks;   ///< k. The paper leaves g at 0.
    double alpha = 1;                 ///< The harmonic number of the tasks, times epsilon.

    /// The most by which the prices of a valid lot's tasks, less its slack, exceed its marked-up claim, as a share of
    /// that. Above 0, constraint (5a) is broken.
    double worst_excess = 0;
};

[[nodiscard]] Duals find_duals(const Round& round);

/// The least ratio of a UAV's budget to the energy of one of its offers, which Lemma 3 calls beta.
[[nodiscard]] double least_energy_ratio(const Round& round);

}  // namespace skybid::procurement
