#pragma once

#include "kernels/mission_planning/bound.hpp"
#include "kernels/mission_planning/plan.hpp"

namespace skybid::mission_planning {

/// Gives a plan these sizes.
[[nodiscard]] inline PlanView<double> resize(Plan& plan, int slots, int devices) {
    plan.path_m.resize(slots);
    plan.upload_share.resize(static_cast<std::size_t>(slots) * devices);
    plan.compute_share.resize(plan.upload_share.size());
    plan.uav_cpu_ghz.resize(slots);
    plan.device_cpu_ghz.resize(devices);
    return {slots,
            plan.path_m.data(),
            plan.upload_share.data(),
            plan.compute_share.data(),
            plan.uav_cpu_ghz.data(),
            plan.device_cpu_ghz.data()};
}

/// Where a plan has the UAV in a slot, as the planner measures it.
[[nodiscard]] inline Point point_at(const Problem& problem, const Plan& plan, int slot) {
    return Point{plan.path_m[slot][0], plan.path_m[slot][1]} - problem.base;
}

inline void set_path(const Problem& problem, std::span<const Point> path, Plan& plan) {
    for (int t = 0; t < count_of(path); ++t) {
        plan.path_m[t] = {problem.base.x + path[t].x, problem.base.y + path[t].y};
    }
}

/// What a plan has a device upload in a slot,
[[nodiscard]] inline double uploaded_mbit(const Problem& problem, const Plan& plan, int slot, int device) {
    return plan.upload_share[slot * problem.devices + device] *
           problem.mbit_per_slot(device, point_at(problem, plan, slot));
}

/// and what the UAV computes for it.
[[nodiscard]] inline double computed_mbit(const Problem& problem, const Plan& plan, int slot, int device) {
    return plan.compute_share[slot * problem.devices + device] * problem.mbit_per_ghz * plan.uav_cpu_ghz[slot];
}

/// No mission of this variant for the pair has fewer slots; `none` if there can be none.
[[nodiscard]] inline int least_slots(const Physics& physics, const Uav& uav, const Area& area, Variant variant) {
    std::vector<Source> sources(area.size());
    return least_slots({physics, uav, area, variant, sources.data()}, physics.max_slots);
}

/// Of a plan whose sizes are right.
[[nodiscard]] inline Prospect prospect_of(const Physics& physics, const Uav& uav, const Area& area, const Plan& plan,
                                          Variant variant) {
    const PlanView<const double> view{count_of(plan.path_m),     plan.path_m.data(),      plan.upload_share.data(),
                                      plan.compute_share.data(), plan.uav_cpu_ghz.data(), plan.device_cpu_ghz.data()};
    // The checker's tolerance is wider than the bound's, so a user's plan may be shorter.
    const int bound = least_slots(physics, uav, area, variant);
    return {Prospect::Status::planned,
            appraise(physics, uav, area, view, bound == none ? view.slots : min(bound, view.slots))};
}

}  // namespace skybid::mission_planning
