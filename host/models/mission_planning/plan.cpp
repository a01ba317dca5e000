#include "host/models/mission_planning/plan.hpp"

#include <algorithm>
#include <array>

namespace skybid::mission_planning {
namespace {

double cube(double value) { return value * value * value; }

/// The UAV computes whatever waits, each group up to its share of the CPU and its devices in proportion to their
/// queues.
void schedule_computing(const Problem& problem, const Programme& programme, std::vector<double>& queues, Plan& plan) {
    const int devices = programme.devices;
    const int size = problem.group_size();
    queues.assign(devices, 0.0);
    for (int t = 1; t <= programme.steps; ++t) {
        double* computed = row(plan.compute_share.data(), t, devices);
        double pace = 0;
        for (int first = 0; first < devices; first += size) {
            double waiting = 0;
            for (int k = first; k < first + size; ++k) {
                waiting += queues[k] += row(plan.upload_share.data(), t - 1, devices)[k] * programme.rates(k)[t - 1] *
                                        problem.largest_task_mbit;
            }
            const double load = min(waiting, problem.uav_mbit_per_slot / problem.groups);
            for (int k = first; k < first + size && waiting > 0; ++k) {
                computed[k] = queues[k] * (load / waiting);
                queues[k] -= computed[k];
            }
            pace = max(pace, problem.groups * load);
        }
        plan.uav_cpu_ghz[t] = pace / problem.mbit_per_ghz;
        for (int k = 0; k < devices && pace > 0; ++k) {
            computed[k] /= pace;
        }
    }
}

}  // namespace

void write_plan(const Problem& problem, const State& state, Point base, std::vector<double>& queues, Plan& plan) {
    const Programme& programme = state.programme;
    const int slots = state.slots();
    const int devices = programme.devices;
    double uploaded = 0;
    for (int k = 0; k < devices; ++k) {
        uploaded +=
            sum_of(programme.steps, [&](int t) { return state.z[programme.upload(k) + t] * programme.rates(k)[t]; });
    }
    // The iteration never quite reaches 0, and a UAV that is not needed should stay at its base.
    const bool needed = uploaded > 5e-5;
    plan.path_m.resize(slots);
    std::transform(state.path.begin(), state.path.end(), plan.path_m.begin(), [&](Point point) {
        return std::array{base.x + (needed ? point.x : 0), base.y + (needed ? point.y : 0)};
    });
    plan.upload_share.assign(static_cast<std::size_t>(slots) * devices, 0.0);
    plan.compute_share.assign(plan.upload_share.size(), 0.0);
    plan.uav_cpu_ghz.assign(slots, 0.0);
    plan.device_cpu_ghz.resize(devices);
    for (int k = 0; k < devices; ++k) {
        // Not where finishing locally would overdraw a battery, as it can for a task tiny beside the largest.
        const double share = needed || programme.terms[k].local_drain > 1 ? state.z[programme.local(k)] : 1;
        plan.device_cpu_ghz[k] =
            share * Problem::local_limit_mbit(problem.devices[k], slots) / (slots * problem.mbit_per_ghz);
        for (int t = 0; t < programme.steps && needed; ++t) {
            row(plan.upload_share.data(), t, devices)[k] = state.z[programme.upload(k) + t];
        }
    }
    schedule_computing(problem, programme, queues, plan);
}

Appraisal appraise(const Physics& physics, const Uav& uav, const Area& area, const Plan& plan, int slots_bound) {
    const int slots = count_of(plan.path_m);
    const int devices = count_of(area);
    const double mbit_per_ghz = 1000 * physics.slot_s / physics.cycles_per_bit;
    Appraisal result{.completion_s = slots * physics.slot_s, .completion_bound_s = slots_bound * physics.slot_s};
    for (int k = 0; k < devices; ++k) {
        const double airtime_s =
            physics.slot_s * sum_of(slots, [&](int t) { return row(plan.upload_share.data(), t, devices)[k]; });
        result.device_energy_j += from_decibels(area[k].power_dbm - 30.0) * airtime_s +
                                  physics.chip_w_per_ghz3 * cube(plan.device_cpu_ghz[k]) * result.completion_s;
        result.local_mbit += slots * mbit_per_ghz * plan.device_cpu_ghz[k];
    }
    for (int t = 0; t < slots; ++t) {
        const double busy = sum_of(devices, [&](int k) { return row(plan.compute_share.data(), t, devices)[k]; });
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
