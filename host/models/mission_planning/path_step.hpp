#pragma once

#include "host/models/mission_planning/schedule.hpp"

namespace skybid::mission_planning {

/// The convex approximation step. Each rate is bounded below by its tangent in the squared distance, and weighting the
/// tangents by the schedule's prices makes the path a chain of springs, pulled towards the devices.
class PathStep {
  public:
    /// Valid until the next call.
    [[nodiscard]] const Path& propose(const Problem& problem, const State& state);

  private:
    bool find_pulls(const Problem& problem, const State& state);
    void relax_chain();

    std::vector<double> pulls_;      ///< For each slot, the sum over devices,
    Path anchors_;                   ///< and that of each pull times its device's position.
    std::vector<double> stiffness_;  ///< Of each move. They tend to the multipliers of speed and battery.
    std::vector<double> carried_;
    std::vector<double> moves_;
    Path path_;
};

}  // namespace skybid::mission_planning
