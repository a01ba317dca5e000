#pragma once

#include "kernels/core/numbers.hpp"
#include "kernels/mission_planning/direction.hpp"
#include "kernels/mission_planning/newton_system.hpp"

namespace skybid::mission_planning {
namespace detail {

template <class Cell>
SKYBID_HD void start_iteration(const Programme<Cell>& programme) {
    using Real = RealOf<Cell>;
    const Real first_share = 1.0 / (programme.groups * (programme.size + 1));
    for (int k = 0; k < programme.groups * programme.size; ++k) {
        Member<Cell>& member = programme.members[k];
        member.local.start(1, programme.first_price);
        member.shortfall.start(1, programme.first_price);
        member.spare.start(1, programme.first_price);
        member.rest.start(1, programme.first_price);
        member.task_multiplier = 0;
        member.airtime_multiplier = 0;
        member.whole_multiplier = 0;
        member.whole.change = 0;
        programme.changes[2 * k] = 0;
        programme.changes[2 * k + 1] = 0;
    }
    for (int place = 0; place < programme.groups * programme.steps; ++place) {
        Step<Cell>& step = programme.step[place];
        const Real live = step.live;
        step.idle.start(live * first_share, live * programme.first_price);
        step.lead.start(live, live * programme.first_price);
        for (int i = 0; i < programme.size; ++i) {
            programme.uploads[place * programme.size + i].share.start(live * first_share, live * programme.first_price);
        }
    }
}

}  // namespace detail

/// Mehrotra's predictor and corrector. Optima and prices are often not unique, so this very iteration, from this very
/// start, is part of the model. A lane that is done stands still until all are. Returns 1 in each lane that has
/// converged, and else 0.
template <class Cell>
SKYBID_HD RealOf<Cell> solve_programme(const Programme<Cell>& programme) {
    using Real = RealOf<Cell>;
    constexpr int most_moves = 200;
    detail::start_iteration(programme);
    Real running = 1;
    Real converged = 0;
    Real length = 0;
    Real infeasibility = 1;
    for (int moves = 0;; ++moves) {
        NewtonSystem<Cell> system(programme, length, infeasibility);
        Reach<Real> predictor;
        programme.for_each_group([&](const Group<Cell>& group) {
            system.factor(group);
            find_direction(
                group, [](Variable<Cell>& /*variable*/) {}, predictor);
        });
        const Real gap = system.gap;
        const Real is_finite = if_positive(infinity - gap, 1, 0);
        const Real is_far = if_positive(gap - 1e-9, 1, if_positive(system.worst_residual - 1e-6, 1, 0));
        converged += running * is_finite * (1 - is_far);
        running = if_positive(system.least_pivot, running * is_finite * is_far, 0);
        if (moves == most_moves || !any_positive(running)) {
            return converged;
        }

        const Real predicted = 1 / max(Real(1), -predictor.steepest);
        const Real shrinking = 1 - predicted + square(predicted) * predictor.curvature / gap;
        const Real centre = max(shrinking * square(shrinking) * gap, Real(1e-10)) / programme.variable_count;
        Reach<Real> corrector;
        programme.for_each_group([&](const Group<Cell>& group) {
            find_direction(
                group, [&](Variable<Cell>& variable) { variable.correct(centre, predicted); }, corrector);
        });
        length = running / max(Real(1), -corrector.steepest / 0.99);
        infeasibility = infeasibility * (1 - length);
    }
}

}  // namespace skybid::mission_planning
