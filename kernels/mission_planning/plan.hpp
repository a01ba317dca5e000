#pragma once

#include <array>

#include "kernels/mission_planning/state.hpp"

namespace skybid::mission_planning {

/// The arrays of a `Plan`. `Number` is const in a view that only reads.
template <class Number>
struct PlanView {
    using Place = std::conditional_t<std::is_const_v<Number>, const std::array<double, 2>, std::array<double, 2>>;

    int slots;
    Place* path_m;
    Number* upload_share;
    Number* compute_share;
    Number* uav_cpu_ghz;
    Number* device_cpu_ghz;
};

namespace detail {

/// The UAV computes whatever waits, each group up to its share of the CPU and its devices in proportion to their
/// queues. On entry, a slot's compute shares hold the Mbit that were uploaded in the slot before.
SKYBID_HD inline void schedule_computing(const Problem& problem, double* queues, PlanView<double> plan) {
    const int size = problem.group_size();
    for (int k = 0; k < problem.devices; ++k) {
        queues[k] = 0;
    }
    for (int t = 0; t < plan.slots; ++t) {
        double* computed = row(plan.compute_share, t, problem.devices);
        double pace = 0;
        for (int first = 0; first < problem.devices; first += size) {
            const double waiting = sum_of(size, [&](int i) { return queues[first + i] += computed[first + i]; });
            const double load = min(waiting, problem.uav_mbit_per_slot / problem.groups);
            const double share = waiting > 0 ? load / waiting : 0;
            for (int k = first; k < first + size; ++k) {
                computed[k] = queues[k] * share;
                queues[k] -= computed[k];
            }
            pace = max(pace, problem.groups * load);
        }
        plan.uav_cpu_ghz[t] = pace / problem.mbit_per_ghz;
        for (int k = 0; k < problem.devices && pace > 0; ++k) {
            computed[k] /= pace;
        }
    }
}

}  // namespace detail

/// Turns a feasible state into clocks and shares. `queues` is room for a number for each device.
SKYBID_HD inline void write_plan(const Problem& problem, const State& state, double* queues, PlanView<double> plan) {
    SKYBID_EXPECT(plan.slots == state.slots);
    const int devices = problem.devices;
    const int shares = (plan.slots - 1) * devices;
    double* uploaded_mbit = plan.compute_share + devices;
    const double all_mbit = sum_of(shares, [&](int i) {
        return uploaded_mbit[i] = state.upload_share[i] * problem.mbit_per_slot(i % devices, state.points[i / devices]);
    });
    // The iteration never quite reaches 0, and a UAV that is not needed should stay at its base.
    const bool is_needed = all_mbit > 5e-5 * problem.largest_task_mbit;
    for (int t = 0; t < plan.slots; ++t) {
        const Point point = problem.base + (is_needed ? state.points[t] : Point{});
        plan.path_m[t] = {point.x, point.y};
    }
    for (int i = 0; i < shares; ++i) {
        plan.upload_share[i] = is_needed ? state.upload_share[i] : 0;
        uploaded_mbit[i] = is_needed ? uploaded_mbit[i] : 0;
    }
    for (int k = 0; k < devices; ++k) {
        const double limit_mbit = problem.sources[k].local_limit_mbit(plan.slots);
        // Finishing locally can overdraw a battery, for a task that is tiny beside the largest.
        const bool does_all =
            !is_needed && problem.local_energy_j(limit_mbit, plan.slots) <= problem.sources[k].battery_j;
        plan.device_cpu_ghz[k] =
            (does_all ? 1 : state.local_share[k]) * limit_mbit / (plan.slots * problem.mbit_per_ghz);
        plan.upload_share[shares + k] = 0;
        plan.compute_share[k] = 0;
    }
    detail::schedule_computing(problem, queues, plan);
}

/// From the plan alone, whoever made it.
template <class Number>
SKYBID_HD Appraisal appraise(const Physics& physics, const Uav& uav, std::span<const Device> area,
                             PlanView<Number> plan, int slots_bound) {
    const int slots = plan.slots;
    const int devices = count_of(area);
    const double mbit_per_ghz = 1000 * physics.slot_s / physics.cycles_per_bit;
    Appraisal result{.completion_s = slots * physics.slot_s, .completion_bound_s = slots_bound * physics.slot_s};
    for (int k = 0; k < devices; ++k) {
        const double airtime_s =
            physics.slot_s * sum_of(slots, [&](int t) { return row(plan.upload_share, t, devices)[k]; });
        result.device_energy_j += double_math::power_ratio(area[k].power_dbm - 30.0) * airtime_s +
                                  physics.chip_w_per_ghz3 * cube(plan.device_cpu_ghz[k]) * result.completion_s;
        result.local_mbit += slots * mbit_per_ghz * plan.device_cpu_ghz[k];
    }
    for (int t = 0; t < slots; ++t) {
        const double busy = sum_of(devices, [&](int k) { return row(plan.compute_share, t, devices)[k]; });
        const double move_m =
            t == 0 ? 0 : length({plan.path_m[t][0] - plan.path_m[t - 1][0], plan.path_m[t][1] - plan.path_m[t - 1][1]});
        result.offloaded_mbit += mbit_per_ghz * busy * plan.uav_cpu_ghz[t];
        result.flight_m += move_m;
        result.uav_energy_kj += (physics.uav_mass_kg / (2 * physics.slot_s) * square(move_m) +
                                 physics.chip_w_per_ghz3 * physics.slot_s * cube(plan.uav_cpu_ghz[t]) * busy) /
                                1000;
    }
    result.area_cost = physics.time_weight * result.completion_s + (1 - physics.time_weight) * result.device_energy_j;
    result.uav_profit_coins = uav.price_coins_per_mbit * result.offloaded_mbit;
    result.objective = physics.area_weight * result.area_cost - (1 - physics.area_weight) * result.uav_profit_coins;
    return result;
}

}  // namespace skybid::mission_planning
