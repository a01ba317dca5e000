#pragma once

#include <optional>
#include <vector>

#include "kernels/core/stop_flag.hpp"
#include "kernels/mission_planning/problem.hpp"

namespace skybid::mission_planning {

/// An upload, which adds `surplus - slope |point - device|^2` to what waits for the UAV's CPU. That may never be
/// negative.
struct Delivery {
    int slot;
    Point device;
    double slope;
    double surplus;
    bool is_first;  ///< Of its device. The others follow it, in the order of their slots.
};

/// The convex programme of one step of Algorithm 2, with lengths in strides: the path with the least sum of squared
/// moves, none longer than 1, that makes these deliveries. It starts from `path`, whose ends stay. Empty if it fails.
[[nodiscard]] std::optional<std::vector<Point>> solve_flight(std::vector<Point> path,
                                                             const std::vector<Delivery>& deliveries,
                                                             const StopFlag* stop);

}  // namespace skybid::mission_planning
