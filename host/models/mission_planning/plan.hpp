#pragma once

#include "host/models/mission_planning/schedule.hpp"

namespace skybid::mission_planning {

/// Turns a feasible state into clocks and shares. `queues` is working room.
void write_plan(const Problem& problem, const State& state, Point base, std::vector<double>& queues, Plan& plan);

/// A plan's metrics, in their declared order.
struct Appraisal {
    double completion_s;
    double completion_bound_s;
    double device_energy_j;
    double area_cost;
    double uav_profit_coins;
    double offloaded_mbit;
    double local_mbit;
    double flight_m;
    double uav_energy_kj;
    double objective;
};

/// From the plan alone, whoever made it.
[[nodiscard]] Appraisal appraise(const Physics& physics, const Uav& uav, const Area& area, const Plan& plan,
                                 int slots_bound);

}  // namespace skybid::mission_planning
