#include "host/models/mission_planning/schedule.hpp"

#include <algorithm>
#include <cmath>

#include "kernels/core/cpu_team.hpp"
#include "kernels/core/vectorised.hpp"

namespace skybid::mission_planning {

void ScheduleSolver::start(State& state) {
    const Programme& programme = state.programme;
    const int count = programme.variable_count();
    state.z.assign(count, 1.0);
    state.s.assign(count, 1.0 / programme.steps);
    std::fill_n(state.z.begin(), programme.lead(0), 1.0 / (programme.devices + programme.groups));
    for (std::vector<double>* values :
         {&inverse_z_, &inverse_s_, &theta_, &dual_residual_, &target_, &z_step_, &s_step_}) {
        values->resize(count);
    }
    for (std::vector<double>* values : {&multipliers_, &residual_, &multiplier_step_}) {
        values->assign(programme.row_count(), 0.0);
    }
}

/// Theta = 1 / (h + s / z), where h is the Hessian's diagonal; and J' lambda + s less the gradient.
void ScheduleSolver::scale_variables(const State& state) {
    const Programme& programme = state.programme;
    const double* z = state.z.data();
    const double* s = state.s.data();
    programme.gradient(z, dual_residual_.data());
    CpuTeam::for_each(programme.variable_count(), [&](int i) {
        inverse_z_[i] = 1 / z[i];
        inverse_s_[i] = 1 / s[i];
        theta_[i] = z[i] * inverse_s_[i];
        dual_residual_[i] = s[i] - dual_residual_[i];
    });
    programme.add_transposed_product(z, multipliers_.data(), dual_residual_.data());
    for (int k = 0; k < programme.devices; ++k) {
        const int local = programme.local(k);
        const int shortfall = programme.shortfall(k);
        const double curvature =
            6 * z[local] * (programme.terms[k].local_cost + programme.terms[k].local_drain * s[programme.spare(k)]);
        theta_[local] = 1 / (curvature + s[local] * inverse_z_[local]);
        theta_[shortfall] = 1 / (2 * Programme::shortfall_curvature + s[shortfall] * inverse_z_[shortfall]);
    }
}

double ScheduleSolver::find_direction(const State& state) {
    const Programme& programme = state.programme;
    const int count = programme.variable_count();
    const double* z = state.z.data();
    const double* s = state.s.data();
    double* pull = s_step_.data();  // Until the step itself is known.
    CpuTeam::for_each(count, [&](int i) {
        pull[i] = target_[i] * inverse_z_[i] + dual_residual_[i];
        z_step_[i] = theta_[i] * pull[i];
    });
    std::copy(residual_.begin(), residual_.end(), multiplier_step_.begin());
    programme.subtract_product(z, z_step_.data(), multiplier_step_.data());
    normal_.solve(programme, multiplier_step_.data());
    programme.add_transposed_product(z, multiplier_step_.data(), pull);
    CpuTeam::for_each(count, [&](int i) {
        z_step_[i] = theta_[i] * pull[i];
        s_step_[i] = (target_[i] - s[i] * z_step_[i]) * inverse_z_[i];
    });
    return greatest_of(count, [&](int i) { return max(-z_step_[i] * inverse_z_[i], -s_step_[i] * inverse_s_[i]); });
}

/// Whether it converged.
bool ScheduleSolver::iterate(State& state) {
    constexpr int most_moves = 200;
    const Programme& programme = state.programme;
    const int count = programme.variable_count();
    double* z = state.z.data();
    double* s = state.s.data();
    for (state.iterations = 0;; ++state.iterations) {
        programme.residual(z, residual_.data());
        const double gap = sum_of(count, [&](int i) { return z[i] * s[i]; });
        if (gap <= 1e-9 && greatest_of(programme.row_count(), [&](int i) { return std::abs(residual_[i]); }) <= 1e-6) {
            return true;
        }
        scale_variables(state);
        if (state.iterations == most_moves || !std::isfinite(gap) || !normal_.factor(programme, z, theta_.data())) {
            return false;
        }
        CpuTeam::for_each(count, [&](int i) { target_[i] = -z[i] * s[i]; });
        const double predicted = 1 / max(1.0, find_direction(state));
        const double shrinking =
            sum_of(count, [&](int i) { return (z[i] + predicted * z_step_[i]) * (s[i] + predicted * s_step_[i]); }) /
            gap;
        const double centre = max(shrinking * square(shrinking) * gap, 1e-10) / count;

        CpuTeam::for_each(count, [&](int i) { target_[i] += centre - predicted * z_step_[i] * s_step_[i]; });
        const double length = 1 / max(1.0, find_direction(state) / 0.99);
        CpuTeam::for_each(count, [&](int i) {
            z[i] += length * z_step_[i];
            s[i] += length * s_step_[i];
        });
        CpuTeam::for_each(programme.row_count(), [&](int i) { multipliers_[i] += length * multiplier_step_[i]; });
    }
}

void ScheduleSolver::solve(const Problem& problem, State& state) {
    const Programme& programme = state.programme;
    state.programme.set(problem, state.path);
    start(state);
    bool converged = false;
    vectorised(instructions_, [&] { converged = iterate(state); });
    state.value = converged ? programme.value(state.z.data()) : infinity;
    state.penalty = programme.penalty(state.z.data());
    state.feasible = !state.failed() && greatest_of(programme.devices, [&](int k) {
                                            return state.z[programme.shortfall(k)];
                                        }) <= shortfall_tolerance;
}

}  // namespace skybid::mission_planning
