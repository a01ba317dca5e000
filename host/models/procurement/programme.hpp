#pragma once

#include <optional>

#include "host/base/error.hpp"
#include "kernels/procurement/round.hpp"

namespace skybid::procurement {

/// Programme (1) over recorded offers: the cheapest way to cover each task by a UAV or the cloud. A result that the
/// solver has not proven is none.
class Programme {
  public:
    void clear();
    void add(const Round& round);

    /// For a single round: the winning lots, by Cbc.
    [[nodiscard]] std::optional<std::vector<int>> solve_exactly(const StopFlag* stop, int node_limit = 100'000) const;

    /// The least cost with fractions allowed, by Clp.
    [[nodiscard]] std::optional<double> solve_relaxed(const StopFlag* stop) const;

  private:
    template <class Solver>
    void load_into(Solver& solver) const;

    [[nodiscard]] double scale() const;

    // Rows: each UAV's battery; then, for each round, one for each task and one for each UAV.
    std::vector<double> row_low_;
    std::vector<double> row_high_;
    std::vector<int> column_starts_{0};
    std::vector<int> rows_;
    std::vector<double> entries_;
    std::vector<double> costs_;
    std::vector<int> lots_;  ///< Each column's, or `none` for the cloud's.
};

}  // namespace skybid::procurement
