#pragma once

#include "kernels/mission_planning/programme.hpp"

namespace skybid::mission_planning {
namespace detail {

/// Starts the right sides of a member's two rows, with its third row eliminated.
template <class Cell, class Aim>
SKYBID_HD void eliminate_member(Member<Cell>& member, Cell* changes, const Aim& aim) {
    using Real = RealOf<Cell>;
    aim(member.local);
    aim(member.shortfall);
    aim(member.spare);
    aim(member.rest);
    const Real weight = member.local.amount * member.local_yield;
    const Real whole = member.whole.residual - weight * member.local.pull - member.rest.weight() * member.rest.pull;
    const Real local = weight * (member.local.pull + whole * member.whole.inverse_pivot);
    member.whole.change = whole;
    changes[0] = member.task_residual - member.terms.local_task * local -
                 member.shortfall.amount * member.shortfall_yield * member.shortfall.pull;
    changes[1] = member.airtime_residual - member.local_slope * local -
                 member.terms.battery_airtime * member.spare.weight() * member.spare.pull;
}

/// Forms the band's right sides and eliminates them, from the last step to the first.
template <class Cell, class Aim>
SKYBID_HD void eliminate_steps(const Group<Cell>& group, const Aim& aim) {
    using Real = RealOf<Cell>;
    Real later_lead = 0;
    Real later_cpu = 0;
    for (int t = group.steps - 1; t >= 0; --t) {
        Step<Cell>& step = group.step[t];
        Upload<Cell>* uploads = group.uploads + t * group.size;
        aim(step.idle);
        aim(step.lead);
        const Real lead = step.lead.weight() * step.lead.pull;
        Real time = step.time.residual - step.idle.weight() * step.idle.pull;
        Real cpu = step.cpu.residual - lead + later_lead;
        for (int i = 0; i < group.size; ++i) {
            aim(uploads[i].share);
            const Real share = uploads[i].share.weight() * uploads[i].share.pull;
            time -= share;
            cpu -= share * uploads[i].rate;
        }
        later_cpu = cpu - step.across * time + step.along * later_cpu;
        later_lead = lead;
        time = time * step.time.inverse_pivot;
        cpu = later_cpu * step.cpu.inverse_pivot;
        step.time.change = time;
        step.cpu.change = cpu;
        for (int i = 0; i < group.size; ++i) {
            const Real share = uploads[i].share.weight() * (uploads[i].share.pull + time);
            group.changes[2 * i] -= share * uploads[i].rate + uploads[i].task_coupling * cpu;
            group.changes[2 * i + 1] -= share + uploads[i].airtime_coupling * cpu;
        }
    }
}

template <class Cell>
SKYBID_HD void follow_member(Member<Cell>& member, const Cell* changes, Reach<RealOf<Cell>>& reach) {
    using Real = RealOf<Cell>;
    const Real on_local = member.terms.local_task * changes[0] + member.local_slope * changes[1];
    const Real whole =
        (member.whole.change - member.local.amount * member.local_yield * on_local) * member.whole.inverse_pivot;
    member.whole.change = whole;
    reach.follow(member.local, member.local_yield, on_local + whole);
    reach.follow(member.shortfall, member.shortfall_yield, changes[0]);
    reach.follow(member.spare, member.spare.yield(), member.terms.battery_airtime * changes[1]);
    reach.follow(member.rest, member.rest.yield(), whole);
}

/// Substitutes back through the band, from the first step to the last.
template <class Cell>
SKYBID_HD void follow_steps(const Group<Cell>& group, Reach<RealOf<Cell>>& reach) {
    using Real = RealOf<Cell>;
    const Cell* changes = group.changes;
    Real earlier_cpu = 0;
    Real earlier_along = 0;
    for (int t = 0; t < group.steps; ++t) {
        Step<Cell>& step = group.step[t];
        Upload<Cell>* uploads = group.uploads + t * group.size;
        Real on_time = 0;
        Real on_cpu = 0;
        for (int i = 0; i < group.size; ++i) {
            on_time += uploads[i].share.weight() * (uploads[i].rate * changes[2 * i] + changes[2 * i + 1]);
            on_cpu += uploads[i].task_coupling * changes[2 * i] + uploads[i].airtime_coupling * changes[2 * i + 1];
        }
        const Real cpu = step.cpu.change - on_cpu * step.cpu.inverse_pivot + earlier_along * earlier_cpu;
        const Real time = step.time.change - on_time * step.time.inverse_pivot - step.across * cpu;
        Reach<Real> own;
        own.follow(step.idle, step.idle.yield(), time);
        own.follow(step.lead, step.lead.yield(), cpu - earlier_cpu);
        for (int i = 0; i < group.size; ++i) {
            own.follow(uploads[i].share, uploads[i].share.yield(),
                       time + uploads[i].rate * (cpu + changes[2 * i]) + changes[2 * i + 1]);
        }
        reach.add(own, step.live);
        earlier_cpu = cpu;
        earlier_along = step.along;
    }
}

}  // namespace detail

/// Finds a factored group's Newton step, after calling aim(variable) on each of its variables.
template <class Cell, class Aim>
SKYBID_HD void find_direction(const Group<Cell>& group, const Aim& aim, Reach<RealOf<Cell>>& reach) {
    for (int i = 0; i < group.size; ++i) {
        detail::eliminate_member(group.members[i], group.changes + 2 * i, aim);
    }
    detail::eliminate_steps(group, aim);
    group.remainder.solve(group.changes);
    for (int i = 0; i < group.size; ++i) {
        detail::follow_member(group.members[i], group.changes + 2 * i, reach);
    }
    detail::follow_steps(group, reach);
}

}  // namespace skybid::mission_planning
