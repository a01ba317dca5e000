#include "host/models/mission_planning/normal_equations.hpp"

#include <algorithm>
#include <cmath>

#include "host/models/mission_planning/dense.hpp"
#include "kernels/core/cpu_team.hpp"
#include "kernels/core/vectorised.hpp"

namespace skybid::mission_planning {
namespace {

constexpr double diagonal_lift = 1 + 1e-14;

}  // namespace

/// The band's Cholesky factor, for each step.
struct NormalEquations::Band {
    double* time_scale;  ///< One over the square root of each pivot.
    double* cpu_scale;
    double* across;  ///< The multiple of its own time row that a cpu row loses,
    double* along;   ///< and of the cpu row before.
};

NormalEquations::Band NormalEquations::band(const Programme& programme, int group) const {
    double* first = row(bands_.data(), group, 4 * i64{programme.steps});
    return {first, row(first, 1, programme.steps), row(first, 2, programme.steps), row(first, 3, programme.steps)};
}

bool NormalEquations::factor_band(const Programme& programme, int group, const double* theta) {
    const int steps = programme.steps;
    const int size = programme.devices / programme.groups;
    const Band b = band(programme, group);
    const double* lead = theta + programme.lead(group);
    double* time = b.time_scale;
    double* cpu = b.cpu_scale;
    CpuTeam::for_each(steps, [&](int t) {
        time[t] = theta[programme.idle(group) + t];
        cpu[t] = lead[t];
        b.across[t] = 0;
    });
    CpuTeam::for_each(steps - 1, [&](int t) { cpu[t] += lead[t + 1]; });
    for (int k = group * size; k < (group + 1) * size; ++k) {
        const double* weight = theta + programme.upload(k);
        const double* rate = programme.rates(k);
        CpuTeam::for_each(steps, [&](int t) {
            time[t] += weight[t];
            b.across[t] += weight[t] * rate[t];
            cpu[t] += weight[t] * rate[t] * rate[t];
        });
    }
    CpuTeam::for_each(steps, [&](int t) {
        time[t] *= diagonal_lift;
        const double multiple = b.across[t] / time[t];
        cpu[t] = cpu[t] * diagonal_lift - multiple * b.across[t];
        b.across[t] = multiple;
    });
    bool positive = cpu[0] > 0;
    b.along[0] = 0;
    for (int t = 1; t < steps; ++t) {
        b.along[t] = -lead[t] / cpu[t - 1];
        cpu[t] += b.along[t] * lead[t];
        positive &= cpu[t] > 0;
    }
    CpuTeam::for_each(2 * steps, [&](int i) { time[i] = 1 / std::sqrt(time[i]); });
    return positive;
}

void NormalEquations::couple_devices(const Programme& programme, int group, const double* theta) {
    const int steps = programme.steps;
    const int size = programme.devices / programme.groups;
    const Band b = band(programme, group);
    double* first = row(couplings_.data(), 2 * i64{group} * size, 2 * i64{steps});
    for (int i = 0; i < size; ++i) {
        const int k = group * size + i;
        const double* weight = theta + programme.upload(k);
        const double* rate = programme.rates(k);
        const double drain = programme.terms[k].upload_drain;
        double* task = row(first, 2 * i64{i}, 2 * i64{steps});
        double* battery = row(task, 1, 2 * i64{steps});
        CpuTeam::for_each(steps, [&](int t) {
            task[t] = weight[t] * rate[t];
            battery[t] = weight[t] * drain;
            task[steps + t] = task[t] * (rate[t] - b.across[t]);
            battery[steps + t] = battery[t] * (rate[t] - b.across[t]);
        });
    }
    // The steps are outermost, so that the rows' recurrences overlap.
    for (int t = 1; t < steps; ++t) {
        for (int i = 0; i < 2 * size; ++i) {
            double* cpu = row(first, i, 2 * i64{steps}) + steps;
            cpu[t] -= b.along[t] * cpu[t - 1];
        }
    }
    CpuTeam::for_each(2 * size, 2 * steps, [&](int i, int t) { row(first, i, 2 * i64{steps})[t] *= b.time_scale[t]; });
}

void NormalEquations::form_remainder(const Programme& programme, int group, const double* z, const double* theta) {
    const int steps = programme.steps;
    const int size = programme.devices / programme.groups;
    const int order = 3 * size;
    double* matrix = row(remainders_.data(), group, i64{order} * order);
    const auto at = [&](int r, int c) -> double& { return row(matrix, c, order)[r]; };
    std::fill_n(matrix, order * order, 0.0);
    for (int i = 0; i < size; ++i) {
        const int k = group * size + i;
        const Programme::Terms& terms = programme.terms[k];
        const double* weight = theta + programme.upload(k);
        const double* rate = programme.rates(k);
        const double local = theta[programme.local(k)];
        const double slope = programme.battery_slope(k, z);
        const int task = 3 * i;
        at(task, task) = diagonal_lift * (sum_of(steps, [&](int t) { return weight[t] * rate[t] * rate[t]; }) +
                                          local * square(terms.local_task) + theta[programme.shortfall(k)]);
        at(task + 1, task) = terms.upload_drain * sum_of(steps, [&](int t) { return weight[t] * rate[t]; }) +
                             local * terms.local_task * slope;
        at(task + 1, task + 1) =
            diagonal_lift * (square(terms.upload_drain) * sum_of(steps, [&](int t) { return weight[t]; }) +
                             local * square(slope) + theta[programme.spare(k)]);
        at(task + 2, task) = local * terms.local_task;
        at(task + 2, task + 1) = local * slope;
        at(task + 2, task + 2) = diagonal_lift * (local + theta[programme.rest(k)]);
    }
    const double* first = row(couplings_.data(), 2 * i64{group} * size, 2 * i64{steps});
    for (int i = 0; i < 2 * size; ++i) {
        for (int j = 0; j <= i; ++j) {
            const double* a = row(first, i, 2 * i64{steps});
            const double* b = row(first, j, 2 * i64{steps});
            at(i + i / 2, j + j / 2) -= sum_of(2 * steps, [&](int t) { return a[t] * b[t]; });
        }
    }
}

bool NormalEquations::factor(const Programme& programme, const double* z, const double* theta) {
    const std::size_t order = 3 * static_cast<std::size_t>(programme.devices / programme.groups);
    bands_.resize(4 * static_cast<std::size_t>(programme.groups) * programme.steps);
    couplings_.resize(4 * static_cast<std::size_t>(programme.devices) * programme.steps);
    remainders_.resize(programme.groups * order * order);
    bool positive = true;
    vectorised(instructions_, [&] {
        for (int group = 0; group < programme.groups && positive; ++group) {
            positive = factor_band(programme, group, theta);
            couple_devices(programme, group, theta);
            form_remainder(programme, group, z, theta);
            positive = positive && factor_dense(&remainders_[group * order * order], static_cast<int>(order));
        }
    });
    return positive;
}

void NormalEquations::solve(const Programme& programme, double* right_side) const {
    const int steps = programme.steps;
    const int size = programme.devices / programme.groups;
    vectorised(instructions_, [&] {
        for (int group = 0; group < programme.groups; ++group) {
            const Band b = band(programme, group);
            const double* first = row(couplings_.data(), 2 * i64{group} * size, 2 * i64{steps});
            double* time = right_side + programme.time_row(group);
            double* cpu = time + steps;
            double* devices = right_side + programme.task_row(group * size);

            CpuTeam::for_each(steps, [&](int t) { cpu[t] -= b.across[t] * time[t]; });
            for (int t = 1; t < steps; ++t) {
                cpu[t] -= b.along[t] * cpu[t - 1];
            }
            CpuTeam::for_each(2 * steps, [&](int t) { time[t] *= b.time_scale[t]; });
            for (int i = 0; i < 2 * size; ++i) {
                devices[i + i / 2] -=
                    sum_of(2 * steps, [&](int t) { return row(first, i, 2 * i64{steps})[t] * time[t]; });
            }

            solve_dense(row(remainders_.data(), group, 9 * i64{size} * size), 3 * size, devices);

            for (int i = 0; i < 2 * size; ++i) {
                const double solved = devices[i + i / 2];
                CpuTeam::for_each(2 * steps, [&](int t) { time[t] -= row(first, i, 2 * i64{steps})[t] * solved; });
            }
            CpuTeam::for_each(2 * steps, [&](int t) { time[t] *= b.time_scale[t]; });
            for (int t = steps - 1; t > 0; --t) {
                cpu[t - 1] -= b.along[t] * cpu[t];
            }
            CpuTeam::for_each(steps, [&](int t) { time[t] -= b.across[t] * cpu[t]; });
        }
    });
}

}  // namespace skybid::mission_planning
