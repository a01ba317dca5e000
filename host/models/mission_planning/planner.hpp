#pragma once

#include "host/base/error.hpp"
#include "host/models/mission_planning/path_step.hpp"

namespace skybid::mission_planning {

/// Finds the shortest feasible mission for one pair, and at that length the least objective. Keeps its workspaces.
class Planner {
  public:
    Planner(const Physics& physics, int rounds, InstructionSet instructions, const StopFlag* stop)
        : physics_(physics), rounds_(rounds), stop_(stop), solver_(instructions) {}

    /// Null if the pair has no plan. Valid until the next call.
    [[nodiscard]] const Plan* plan(const Uav& uav, const Area& area, Variant variant);

    /// Of the last plan: no mission of its variant has fewer slots.
    [[nodiscard]] int slots_bound() const { return bound_; }

  private:
    enum class Goal { feasibility, polish };

    void solve(State& state);
    void descend(State& state, Goal goal);
    bool step_towards(const Path& proposal, State& state, Goal goal);
    bool probe(int slots);
    bool search_horizon();

    Physics physics_;
    int rounds_;
    const StopFlag* stop_;
    Problem problem_;
    int bound_ = 0;
    ScheduleSolver solver_;
    PathStep step_;
    State current_;
    State tried_;
    State passed_;    ///< That of the last probe that passed.
    Path last_path_;  ///< On which the last probe ended.
    Path stops_;
    Plan plan_;
    std::vector<double> queues_;
};

}  // namespace skybid::mission_planning
