#pragma once

#include "host/models/mission_planning/normal_equations.hpp"

namespace skybid::mission_planning {

/// A path with its best schedule.
struct State {
    Path path;
    Programme programme;
    std::vector<double> z;  ///< The variables,
    std::vector<double> s;  ///< and their reduced costs, which are the prices that move the path.
    double value = infinity;
    double penalty = infinity;
    bool feasible = false;
    int iterations = 0;

    [[nodiscard]] int slots() const { return count_of(path); }
    [[nodiscard]] bool failed() const { return !(value < infinity); }
};

/// Mehrotra's predictor and corrector. Optima and prices are often not unique, so this very iteration, from this very
/// start, is part of the model. Once its vectors have grown to a problem's size, it allocates nothing.
class ScheduleSolver {
  public:
    explicit ScheduleSolver(InstructionSet instructions) : instructions_(instructions), normal_(instructions) {}

    /// Fills in the rest of a state whose path is set.
    void solve(const Problem& problem, State& state);

  private:
    void start(State& state);
    bool iterate(State& state);
    void scale_variables(const State& state);

    /// The Newton step towards z s = z s + target. Returns one over the longest move along it that stays positive.
    double find_direction(const State& state);

    InstructionSet instructions_;
    NormalEquations normal_;
    // For each row.
    std::vector<double> multipliers_;
    std::vector<double> residual_;
    std::vector<double> multiplier_step_;
    // For each variable.
    std::vector<double> inverse_z_;
    std::vector<double> inverse_s_;
    std::vector<double> theta_;
    std::vector<double> dual_residual_;
    std::vector<double> target_;
    std::vector<double> z_step_;
    std::vector<double> s_step_;
};

}  // namespace skybid::mission_planning
