#include "host/models/mission_planning/alternation/path_step.hpp"

#include <numbers>

#include "host/models/mission_planning/alternation/flight_programme.hpp"
#include "host/models/mission_planning/plan.hpp"

namespace skybid::mission_planning {
namespace {

/// Bounds each rate below by its tangent in the squared distance. Bits count in what the UAV computes in a slot.
void add_deliveries(const Problem& problem, const Plan& plan, int k, std::vector<Delivery>& deliveries) {
    // An upload below this share of the largest task is taken as fixed.
    constexpr double negligible = 1e-9;
    // A schedule leaves no bit to spare, and the solver needs a path that is strictly feasible.
    constexpr double allowance = 0.1 * shortfall_tolerance;
    const Source& device = problem.sources[k];
    const double unit = problem.uav_mbit_per_slot;
    const std::size_t first = deliveries.size();
    double waiting = allowance * problem.largest_task_mbit;
    double at_last_delivery = 0;
    for (int t = 0; t + 1 < count_of(plan.path_m); ++t) {
        const double uploaded = uploaded_mbit(problem, plan, t, k);
        if (uploaded > negligible * problem.largest_task_mbit) {
            const Point point = point_at(problem, plan, t);
            const double squared = problem.squared_distance(k, point);
            const double slope = plan.upload_share[t * problem.devices + k] * problem.mbit_per_doubling *
                                 std::numbers::log2e * device.snr_at_1m / (squared * (squared + device.snr_at_1m));
            deliveries.push_back({t, (1 / problem.stride_m) * device.position, slope * square(problem.stride_m) / unit,
                                  slope * squared_length(point - device.position) / unit, deliveries.size() == first});
        }
        waiting += uploaded - computed_mbit(problem, plan, t + 1, k);
        if (deliveries.size() > first) {
            // What the solver of the shares has overdrawn is not this step's to make good.
            const double kept = max(waiting, 0.1 * allowance * problem.largest_task_mbit);
            deliveries.back().surplus += (kept - at_last_delivery) / unit;
            at_last_delivery = kept;
        }
    }
}

double squared_moves(const std::vector<Point>& path) {
    return sum_of(count_of(path) - 1, [&](int t) { return squared_length(path[t + 1] - path[t]); });
}

}  // namespace

double step_path(const Problem& problem, Plan& plan, const StopFlag* stop) {
    constexpr int most_steps = 20;
    constexpr double worthwhile = 1e-3;
    std::vector<Point> path(plan.path_m.size());
    double left = 1;
    for (int step = 0; step < most_steps; ++step) {
        for (int t = 0; t < count_of(path); ++t) {
            path[t] = (1 / problem.stride_m) * point_at(problem, plan, t);
        }
        const double before = squared_moves(path);
        std::vector<Delivery> deliveries;
        for (int k = 0; k < problem.devices; ++k) {
            add_deliveries(problem, plan, k, deliveries);
        }
        std::optional<std::vector<Point>> found = before > 0 ? solve_flight(path, deliveries, stop) : std::nullopt;
        if (!found || squared_moves(*found) >= before) {
            break;
        }
        const double kept = squared_moves(*found) / before;
        left *= kept;
        for (Point& point : *found) {
            point = problem.stride_m * point;
        }
        set_path(problem, *found, plan);
        if (kept > 1 - worthwhile) {
            break;
        }
    }
    return 1 - left;
}

}  // namespace skybid::mission_planning
