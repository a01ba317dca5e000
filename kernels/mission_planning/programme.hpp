#pragma once

#include "kernels/core/scratch.hpp"
#include "kernels/mission_planning/dense.hpp"
#include "kernels/mission_planning/variable.hpp"

/// Where the convex programme of a schedule stands in scratch; docs/methods/mission_planning.md states it. Its steps
/// are all slots but the last, and bits count in units of the largest task.
namespace skybid::mission_planning {

inline constexpr double shortfall_curvature = 100;

/// A row of the programme.
template <class Cell>
struct Balance {
    Cell residual;
    Cell inverse_pivot;
    Cell change;  ///< Of its multiplier; on the way there, the right side of its Newton equation.
};

/// One device at one step.
template <class Cell>
struct Upload {
    Variable<Cell> share;
    Cell rate;
    // The entries of the device's two rows under the step's cpu row, once the later steps are eliminated.
    Cell task_coupling;
    Cell airtime_coupling;
};

/// One group at one step.
template <class Cell>
struct Step {
    Cell live;  ///< 0 beyond the end of a lane's mission, and else 1.
    Variable<Cell> idle;
    Variable<Cell> lead;
    Balance<Cell> time;
    Balance<Cell> cpu;
    Cell across;  ///< The multiple of its own time row that the cpu row loses,
    Cell along;   ///< and that of the next step's cpu row that it gains.
};

/// A device's coefficients. Its battery row counts in airtime: whole slots of upload.
template <class Cell>
struct Terms {
    Cell task;
    Cell local_task;  ///< What it can compute itself,
    Cell local_airtime;
    Cell battery_airtime;
    Cell upload_cost;  ///< Of a whole slot, in the objective.
    Cell local_cost;
};

/// What a device has once for the whole mission.
template <class Cell>
struct Member {
    Terms<Cell> terms;
    Variable<Cell> local;
    Variable<Cell> shortfall;
    Variable<Cell> spare;
    Variable<Cell> rest;
    // The objective is not linear in these two, so their yields are their own.
    Cell local_yield;
    Cell shortfall_yield;
    Cell local_slope;     ///< Of the airtime row: the one entry of the Jacobian that depends on the point.
    Balance<Cell> whole;  ///< The row local + rest = 1.
    Cell task_residual;
    Cell airtime_residual;
    Cell task_multiplier;
    Cell airtime_multiplier;
    Cell whole_multiplier;
    // Sums over the steps of an upload's weight, times its rate to the power 0, 1 and 2.
    Cell weight;
    Cell weighted_rate;
    Cell weighted_square;
};

/// The devices that share one part of every slot. Groups have no row in common.
template <class Cell>
struct Group {
    int size;
    int steps;
    Member<Cell>* members;
    Step<Cell>* step;
    Upload<Cell>* uploads;     ///< At [step * size + member].
    Triangle<Cell> remainder;  ///< Of the Newton matrix: each member's task row, then its airtime row.
    Cell* changes;             ///< Of those rows' multipliers.
};

template <class Cell>
struct Programme {
    using Real = RealOf<Cell>;

    SKYBID_HD Programme(Scratch& s, int its_groups, int its_size, int its_steps)
        : groups(its_groups),
          size(its_size),
          steps(its_steps),
          members(s.take<Member<Cell>>(groups * size)),
          step(s.take<Step<Cell>>(groups * steps)),
          uploads(s.take<Upload<Cell>>(groups * size * steps)),
          remainders(s.take<Cell>(groups * Triangle<Cell>::size(2 * size))),
          changes(s.take<Cell>(2 * groups * size)),
          couplings(s.take<Cell>(4 * size)) {}

    /// Calls visit(group) on each. A lone device gets code without loops over the members.
    template <class Visit>
    SKYBID_HD void for_each_group(Visit visit) const {
#ifndef __CUDA_ARCH__
        for (int index = 0; index < groups && size == 1; ++index) {
            visit(group(index, 1));
        }
        if (size == 1) {
            return;
        }
#endif
        for (int index = 0; index < groups; ++index) {
            visit(group(index, size));
        }
    }

    [[nodiscard]] SKYBID_HD Group<Cell> group(int index, int members_each) const {
        return {members_each,
                steps,
                members + index * members_each,
                step + index * steps,
                uploads + index * members_each * steps,
                {remainders + index * Triangle<Cell>::size(2 * members_each), 2 * members_each},
                changes + 2 * index * members_each};
    }

    int groups;
    int size;
    int steps;  ///< Of the longest lane.
    Member<Cell>* members;
    Step<Cell>* step;
    Upload<Cell>* uploads;
    Cell* remainders;
    Cell* changes;
    Cell* couplings;  ///< Room for one step's: those under its time row, then those under its cpu row.

    Real time_capacity = 0;  ///< Of one group in one slot.
    Real cpu_capacity = 0;
    Real profit = 0;  ///< In the objective, of uploading the largest task.
    Real first_price = 0;
    Real variable_count = 0;
};

}  // namespace skybid::mission_planning
