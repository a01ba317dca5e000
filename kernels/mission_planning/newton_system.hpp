#pragma once

#include "kernels/mission_planning/programme.hpp"

namespace skybid::mission_planning {

/// Moves to the next point, and factors A = J Theta J' there without ever forming it, in one sweep over the steps.
///
/// A group's time and cpu rows make a band, which is eliminated with no fill from the last step to the first. Each
/// device's row local + rest = 1 goes next. What remains is dense, with two rows for each device.
template <class Cell>
class NewtonSystem {
  public:
    using Real = RealOf<Cell>;

    /// Where the objective and the rows are linear, a move shrinks all dual residuals alike, so the band needs no
    /// multipliers: `infeasibility` is the share of the first residuals that is left.
    SKYBID_HD NewtonSystem(const Programme<Cell>& programme, const Real& length, const Real& infeasibility)
        : programme_(programme), length_(length), infeasibility_(infeasibility) {}

    SKYBID_HD void factor(const Group<Cell>& group) {
        for (int i = 0; i < Triangle<Cell>::size(2 * group.size); ++i) {
            group.remainder.cells[i] = 0;
        }
        for (int i = 0; i < group.size; ++i) {
            move(group.members[i], group.changes + 2 * i);
            by_cpu(group)[2 * i] = 0;
            by_cpu(group)[2 * i + 1] = 0;
        }
        Later later;
        for (int t = group.steps - 1; t >= 0; --t) {
            factor_band(group, t, later);
            couple_members(group, t);
        }
        for (int i = 0; i < group.size; ++i) {
            add_member(group.members[i], group.remainder[2 * i] + 2 * i, group.remainder[2 * i + 1] + 2 * i);
        }
        least_pivot = min(least_pivot, group.remainder.factor());
    }

    Real gap = 0;
    Real worst_residual = 0;
    Real least_pivot = 1;

  private:
    static constexpr double diagonal_lift = 1 + 1e-14;

    /// Of the step after the one in hand.
    struct Later {
        Real lead = 0;
        Real lead_weight = 0;
        Real inverse_pivot = 0;
    };

    [[nodiscard]] SKYBID_HD Cell* by_time() const { return programme_.couplings; }
    [[nodiscard]] SKYBID_HD Cell* by_cpu(const Group<Cell>& group) const { return by_time() + 2 * group.size; }

    SKYBID_HD void note_residual(const Real& residual) { worst_residual = max(worst_residual, magnitude(residual)); }

    SKYBID_HD void move(Member<Cell>& member, const Cell* changes) {
        const Terms<Cell>& terms = member.terms;
        gap += member.local.move(length_, 1) + member.shortfall.move(length_, 1);
        gap += member.spare.move(length_, 1) + member.rest.move(length_, 1);
        member.task_multiplier += length_ * changes[0];
        member.airtime_multiplier += length_ * changes[1];
        member.whole_multiplier += length_ * member.whole.change;

        const Real local = member.local.amount;
        const Real shortfall = member.shortfall.amount;
        const Real spare_airtime = terms.battery_airtime * member.spare.amount;
        member.local_slope = 3 * terms.local_airtime * square(local);
        member.local.pull = terms.local_task * member.task_multiplier + member.local_slope * member.airtime_multiplier +
                            member.whole_multiplier - 3 * terms.local_cost * square(local);
        member.shortfall.pull = member.task_multiplier - (1 + 2 * shortfall_curvature * shortfall);
        member.spare.pull = terms.battery_airtime * member.airtime_multiplier;
        member.rest.pull = Real(member.whole_multiplier);

        const Real local_cost = terms.local_cost + terms.local_airtime * member.spare.price / terms.battery_airtime;
        member.local_yield = 1 / (6 * local_cost * square(local) + member.local.price);
        member.shortfall_yield = 1 / (2 * shortfall_curvature * shortfall + member.shortfall.price);

        member.task_residual = terms.task - terms.local_task * local - shortfall;
        member.airtime_residual = terms.battery_airtime - spare_airtime - terms.local_airtime * local * square(local);
        member.whole.residual = 1 - local - member.rest.amount;
        member.weight = 0;
        member.weighted_rate = 0;
        member.weighted_square = 0;
    }

    SKYBID_HD void factor_band(const Group<Cell>& group, int t, Later& later) {
        Step<Cell>& step = group.step[t];
        const Real live = step.live;
        const Real dual_residual = infeasibility_ * programme_.first_price;
        Real products = step.idle.move(length_, live) + step.lead.move(length_, live);
        step.idle.pull = dual_residual - step.idle.price;
        step.lead.pull = dual_residual - step.lead.price;
        const Real lead_weight = step.lead.weight();
        Real time_residual = live * programme_.time_capacity - step.idle.amount;
        Real cpu_residual = live * programme_.cpu_capacity - step.lead.amount + later.lead;
        Real time = step.idle.weight();
        Real both = 0;
        Real cpu = lead_weight + later.lead_weight;
        for (int i = 0; i < group.size; ++i) {
            Member<Cell>& member = group.members[i];
            Upload<Cell>& upload = group.uploads[t * group.size + i];
            products += upload.share.move(length_, live);
            const Real rate = upload.rate;
            const Real share = upload.share.amount;
            const Real weight = upload.share.weight();
            upload.share.pull = dual_residual + infeasibility_ * (programme_.profit * rate - member.terms.upload_cost) -
                                upload.share.price;
            time_residual -= share;
            cpu_residual -= share * rate;
            member.task_residual -= share * rate;
            member.airtime_residual -= share;
            time += weight;
            both += weight * rate;
            cpu += weight * rate * rate;
            member.weight += weight;
            member.weighted_rate += weight * rate;
            member.weighted_square += weight * rate * rate;
            by_time()[2 * i] = weight * rate;
            by_time()[2 * i + 1] = weight;
        }
        gap += products;
        step.time.residual = time_residual;
        step.cpu.residual = cpu_residual;
        note_residual(max(magnitude(time_residual), magnitude(cpu_residual)));

        const Real inverse_time = 1 / (diagonal_lift * time + (1 - live));
        const Real across = both * inverse_time;
        const Real along = later.lead_weight * later.inverse_pivot;
        const Real pivot = diagonal_lift * cpu + (1 - live) - across * both - along * later.lead_weight;
        least_pivot = min(least_pivot, pivot);
        later = {step.lead.amount, lead_weight, 1 / pivot};
        step.time.inverse_pivot = inverse_time;
        step.cpu.inverse_pivot = later.inverse_pivot;
        step.across = across;
        step.along = along;
    }

    /// Takes a step's two rows out of the members'.
    SKYBID_HD void couple_members(const Group<Cell>& group, int t) const {
        const Step<Cell>& step = group.step[t];
        const Cell* time = by_time();
        Cell* cpu = by_cpu(group);
        for (int i = 0; i < group.size; ++i) {
            Upload<Cell>& upload = group.uploads[t * group.size + i];
            const Real rate = upload.rate - step.across;
            const Real task = time[2 * i] * rate + step.along * cpu[2 * i];
            const Real airtime = time[2 * i + 1] * rate + step.along * cpu[2 * i + 1];
            upload.task_coupling = task;
            upload.airtime_coupling = airtime;
            cpu[2 * i] = task;
            cpu[2 * i + 1] = airtime;
        }
        for (int r = 0; r < 2 * group.size; ++r) {
            const Real time_multiple = time[r] * step.time.inverse_pivot;
            const Real cpu_multiple = cpu[r] * step.cpu.inverse_pivot;
            Cell* entries = group.remainder[r];
            for (int c = 0; c <= r; ++c) {
                entries[c] -= time_multiple * time[c] + cpu_multiple * cpu[c];
            }
        }
    }

    /// Adds a member's own block, whose rows start at `task` and `airtime`.
    SKYBID_HD void add_member(Member<Cell>& member, Cell* task, Cell* airtime) {
        const Terms<Cell>& terms = member.terms;
        const Real local = member.local.amount * member.local_yield;
        const Real inverse_pivot = 1 / (diagonal_lift * (local + member.rest.weight()));
        const Real to_task = local * terms.local_task;
        const Real to_airtime = local * member.local_slope;
        member.whole.inverse_pivot = inverse_pivot;
        task[0] += diagonal_lift * (member.weighted_square + to_task * terms.local_task +
                                    member.shortfall.amount * member.shortfall_yield) -
                   to_task * inverse_pivot * to_task;
        airtime[0] += member.weighted_rate + to_task * member.local_slope - to_task * inverse_pivot * to_airtime;
        airtime[1] += diagonal_lift * (member.weight + to_airtime * member.local_slope +
                                       member.spare.weight() * terms.battery_airtime * terms.battery_airtime) -
                      to_airtime * inverse_pivot * to_airtime;
        note_residual(member.task_residual);
        note_residual(member.airtime_residual / terms.battery_airtime);
        note_residual(member.whole.residual);
    }

    const Programme<Cell>& programme_;
    Real length_;
    Real infeasibility_;
};

}  // namespace skybid::mission_planning
