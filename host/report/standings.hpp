#pragma once

#include "host/io/results.hpp"

namespace skybid::report {

struct Lead {
    std::vector<int> winners;  ///< Several in a tie, and none if no scheme has a mean.
    int rival = none;          ///< The next after a single winner.
    Estimate margin;           ///< Positive if the winner is better.
    bool paired = false;

    [[nodiscard]] bool resolved() const { return margin.mean > margin.half_width; }
};

/// Who leads on one metric. Nothing here depends on the order in which the schemes were named.
class Standings {
  public:
    Standings(const Results& results, int metric);

    [[nodiscard]] Lead lead_at(int point) const;

    /// The slot whose lead over every other contender is resolved, or `none`.
    [[nodiscard]] int clear_winner(int point) const;

    /// Slots, by name. A benchmark is a yardstick and not a mechanism, so it competes only when nothing else would.
    std::vector<int> contenders;
    std::vector<int> benchmarks;

  private:
    [[nodiscard]] const Estimate& mean(int point, int slot) const { return results_.mean(point, slot, metric_); }
    [[nodiscard]] Origin origin(int slot) const;
    [[nodiscard]] std::vector<int> best_of(int point, std::vector<int> slots) const;
    [[nodiscard]] bool are_paired(int a, int b) const;
    [[nodiscard]] Lead lead_over(int point, int winner, int rival) const;

    const Results& results_;
    int metric_;
    double sign_;
};

}  // namespace skybid::report
