#pragma once

#include "kernels/core/pack.hpp"

namespace skybid::mission_planning {

/// A variable z >= 0 of the interior-point iteration, with its reduced cost s.
///
/// Steps are kept as shares of z and s, so one division serves a whole iteration. A variable beyond the end of its
/// lane's mission has z = s = 0, which no step changes and which adds nothing to any sum.
template <class Cell>
struct Variable {
    using Real = RealOf<Cell>;

    Cell amount;
    Cell price;
    Cell inverse_product;
    Cell pull;  ///< What z would follow if the multipliers stood still.
    Cell growth;
    Cell price_growth;  ///< Until `follow`, the wanted growth of z s.

    SKYBID_HD void start(const Real& first_amount, const Real& first_price) {
        amount = first_amount;
        price = first_price;
        growth = 0;
        price_growth = 0;
    }

    /// Goes so far along the last direction, and returns z s. `live` is 0 beyond the end of the mission, and else 1.
    SKYBID_HD Real move(const Real& length, const Real& live) {
        const Real z = if_positive(length, amount + length * growth * amount, amount);
        const Real s = if_positive(length, price + length * price_growth * price, price);
        amount = z;
        price = s;
        inverse_product = live / (z * s + (1 - live));
        price_growth = -1;
        return z * s;
    }

    /// Turns the predictor's aim, z s = 0, into the corrector's.
    SKYBID_HD void correct(const Real& centre, const Real& predicted_length) {
        const Real extra = centre * inverse_product - predicted_length * growth * price_growth;
        pull += price * extra;
        price_growth = extra - 1;
    }

    /// The growth for each unit of pull, if the objective is linear in this variable.
    [[nodiscard]] SKYBID_HD Real yield() const { return amount * inverse_product; }

    /// The same for z itself: its entry of Theta.
    [[nodiscard]] SKYBID_HD Real weight() const { return amount * yield(); }
};

/// What a direction's variables add up to.
template <class Real>
struct Reach {
    Real steepest = 0;   ///< The least growth of any z or s.
    Real curvature = 0;  ///< The sum of dz ds.

    /// Finds a variable's step, given what the multipliers' step adds to its pull.
    template <class Cell>
    SKYBID_HD void follow(Variable<Cell>& variable, const Real& yield, const Real& extra_pull) {
        const Real growth = yield * (variable.pull + extra_pull);
        const Real price_growth = variable.price_growth - growth;
        variable.growth = growth;
        variable.price_growth = price_growth;
        steepest = min(steepest, min(growth, price_growth));
        curvature += variable.amount * variable.price * (growth * price_growth);
    }

    SKYBID_HD void add(const Reach& part, const Real& live) {
        steepest = min(steepest, live * part.steepest);
        curvature += part.curvature;
    }
};

}  // namespace skybid::mission_planning
