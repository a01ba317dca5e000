#pragma once

#include <algorithm>

#include "host/models/mission_planning/problem.hpp"
#include "kernels/core/cpu_team.hpp"

namespace skybid::mission_planning {

/// The convex programme of the schedule for a fixed path: where its variables and rows stand, and its derivatives.
/// Arrays over devices or groups run along the steps, which are all slots but the last.
class Programme {
  public:
    /// A device's coefficients.
    struct Terms {
        double task;          ///< Its size, over the largest.
        double local_task;    ///< What it can compute itself, likewise.
        double upload_drain;  ///< Of its battery, by a whole slot's upload.
        double local_drain;   ///< Of its battery, by all the local work.
        double upload_cost;   ///< The same two, in the objective.
        double local_cost;
    };

    void set(const Problem& problem, const Path& path);

    // Variables.
    [[nodiscard]] int upload(int device) const { return device * steps; }
    [[nodiscard]] int idle(int group) const { return (devices + group) * steps; }
    [[nodiscard]] int lead(int group) const { return (devices + groups + group) * steps; }
    [[nodiscard]] int local(int device) const { return lead(groups) + device; }
    [[nodiscard]] int shortfall(int device) const { return local(devices) + device; }
    [[nodiscard]] int spare(int device) const { return shortfall(devices) + device; }
    [[nodiscard]] int rest(int device) const { return spare(devices) + device; }
    [[nodiscard]] int variable_count() const { return rest(devices); }

    // Rows. A group's time and cpu rows are adjacent, and so are a device's task, battery and local rows.
    [[nodiscard]] int time_row(int group) const { return 2 * group * steps; }
    [[nodiscard]] int cpu_row(int group) const { return time_row(group) + steps; }
    [[nodiscard]] int task_row(int device) const { return time_row(groups) + 3 * device; }
    [[nodiscard]] int row_count() const { return task_row(devices); }

    [[nodiscard]] int group_of(int device) const { return groups == 1 ? 0 : device; }

    /// A whole slot's upload at each step, over the largest task.
    [[nodiscard]] const double* rates(int device) const { return row(rates_.data(), device, steps); }

    /// Of the battery row in the local share; the one entry of the Jacobian that depends on the point.
    [[nodiscard]] double battery_slope(int device, const double* z) const {
        return 3 * terms[device].local_drain * square(z[local(device)]);
    }

    [[nodiscard]] double penalty(const double* z) const;
    [[nodiscard]] double value(const double* z) const;
    void gradient(const double* z, double* out) const;

    /// Right sides less left sides.
    void residual(const double* z, double* out) const;

    /// out -= J x, and out += J' y, with the Jacobian J at z.
    void subtract_product(const double* z, const double* x, double* out) const;
    void add_transposed_product(const double* z, const double* y, double* out) const;

    int steps = 0;
    int devices = 0;
    int groups = 0;
    std::vector<Terms> terms;

    static constexpr double shortfall_curvature = 100;

  private:
    std::vector<double> rates_;
    double cpu_capacity_ = 0;
    double profit_ = 0;  ///< In the objective, of uploading the largest task.
};

// These run in every iteration, and stand here so that they are compiled for the solver's instruction set.

inline void Programme::gradient(const double* z, double* out) const {
    std::fill(out + idle(0), out + variable_count(), 0.0);
    for (int k = 0; k < devices; ++k) {
        const Terms own = terms[k];
        const double profit = profit_;
        CpuTeam::for_each(steps, [&, rate = rates(k), slope = out + upload(k)](int t) {
            slope[t] = own.upload_cost - profit * rate[t];
        });
        out[local(k)] = 3 * own.local_cost * square(z[local(k)]);
        out[shortfall(k)] = 1 + 2 * shortfall_curvature * z[shortfall(k)];
    }
}

inline void Programme::residual(const double* z, double* out) const {
    for (int group = 0; group < groups; ++group) {
        std::fill_n(out + time_row(group), steps, 1.0 / groups);
        std::fill_n(out + cpu_row(group), steps, cpu_capacity_);
    }
    for (int k = 0; k < devices; ++k) {
        // The battery row is cubic in the local share, so J z counts that term three times.
        out[task_row(k)] = terms[k].task;
        out[task_row(k) + 1] = 1 + 2 * terms[k].local_drain * z[local(k)] * square(z[local(k)]);
        out[task_row(k) + 2] = 1;
    }
    subtract_product(z, z, out);
}

inline void Programme::subtract_product(const double* z, const double* x, double* out) const {
    for (int group = 0; group < groups; ++group) {
        double* time = out + time_row(group);
        double* cpu = out + cpu_row(group);
        const double* idles = x + idle(group);
        const double* leads = x + lead(group);
        CpuTeam::for_each(steps, [&](int t) {
            time[t] -= idles[t];
            cpu[t] -= leads[t];
        });
        CpuTeam::for_each(steps - 1, [&](int t) { cpu[t] += leads[t + 1]; });
    }
    for (int k = 0; k < devices; ++k) {
        double* time = out + time_row(group_of(k));
        double* cpu = out + cpu_row(group_of(k));
        const double* share = x + upload(k);
        const double* rate = rates(k);
        CpuTeam::for_each(steps, [&](int t) {
            time[t] -= share[t];
            cpu[t] -= share[t] * rate[t];
        });
        out[task_row(k)] -= sum_of(steps, [&](int t) { return share[t] * rate[t]; }) +
                            terms[k].local_task * x[local(k)] + x[shortfall(k)];
        out[task_row(k) + 1] -= terms[k].upload_drain * sum_of(steps, [&](int t) { return share[t]; }) +
                                battery_slope(k, z) * x[local(k)] + x[spare(k)];
        out[task_row(k) + 2] -= x[local(k)] + x[rest(k)];
    }
}

inline void Programme::add_transposed_product(const double* z, const double* y, double* out) const {
    for (int group = 0; group < groups; ++group) {
        const double* time = y + time_row(group);
        const double* cpu = y + cpu_row(group);
        double* idles = out + idle(group);
        double* leads = out + lead(group);
        CpuTeam::for_each(steps, [&](int t) { idles[t] += time[t]; });
        CpuTeam::for_each(steps - 1, [&](int t) { leads[t + 1] += cpu[t + 1] - cpu[t]; });
        leads[0] += cpu[0];
    }
    for (int k = 0; k < devices; ++k) {
        const double* time = y + time_row(group_of(k));
        const double* cpu = y + cpu_row(group_of(k));
        const double task = y[task_row(k)];
        const double battery = y[task_row(k) + 1];
        const double whole = y[task_row(k) + 2];
        const double drain = terms[k].upload_drain * battery;
        CpuTeam::for_each(steps, [&, rate = rates(k), share = out + upload(k)](int t) {
            share[t] += time[t] + rate[t] * (cpu[t] + task) + drain;
        });
        out[local(k)] += terms[k].local_task * task + battery_slope(k, z) * battery + whole;
        out[shortfall(k)] += task;
        out[spare(k)] += battery;
        out[rest(k)] += whole;
    }
}

}  // namespace skybid::mission_planning
