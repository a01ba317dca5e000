#pragma once

#include "kernels/physics/channel.hpp"

// The one form that every standard channel takes at a fixed height and carrier. docs/channels.md gives their sources.
namespace skybid {

/// A loss that grows with the logarithm of distance.
struct LossLine {
    float at_1m_db;
    float db_per_decade;

    [[nodiscard]] SKYBID_HD float at(float decades) const { return math::fma(db_per_decade, decades, at_1m_db); }
};

/// One value for a link with a line of sight, and one for a link without.
struct BySight {
    float clear;
    float blocked;
};

/// Without a branch, which would keep a loop from the vector unit.
SKYBID_HD inline float pick(bool is_clear, BySight values) {
    return math::from_bits(either(is_clear, math::bits_of(values.clear), math::bits_of(values.blocked)));
}

/// 3GPP TR 36.777, Table B-1: sight is certain up to `near_m`, and then fades over `far_m`.
SKYBID_HD inline float mast_sight_probability(float near_m, float far_m, float ground_distance_m) {
    const float share = near_m / math::at_least(ground_distance_m, near_m);
    return math::fma(1 - share, math::exp(-ground_distance_m / far_m), share);
}

struct ChannelLaw {
    enum class Sight { always, by_elevation, by_distance };

    Sight sight = Sight::always;
    float sight_a = 0;  ///< Al-Hourani's a and b, or 3GPP's d1 and p1.
    float sight_b = 0;
    float height_m = 0;  ///< Of the UAV above the other end.
    LossLine clear{};
    LossLine least_clear{};  ///< With sight, the greater of the two holds.
    LossLine blocked{};
    bool blocked_is_no_better = true;
    BySight shadowing_db{};

    /// Calls body(chance), where chance(ground distance) is that of a line of sight. The choice of law is so made
    /// outside the body's loop, which a vector unit can then run.
    template <class Body>
    SKYBID_HD void with_sight(Body body) const {
        if (sight == Sight::by_elevation) {
            body([a = sight_a, b = sight_b, height = height_m](float ground_m) {
                return air_sight_probability(a, b, height, ground_m);
            });
        } else if (sight == Sight::by_distance) {
            body([a = sight_a, b = sight_b](float ground_m) { return mast_sight_probability(a, b, ground_m); });
        } else {
            body([](float /*ground_m*/) { return 1.0F; });
        }
    }

    /// No link counts as shorter than a metre.
    [[nodiscard]] SKYBID_HD BySight loss_db(float squared_ground_m2) const {
        const float decades =
            0.5F / math::log2_10 * math::log2(math::at_least(squared_ground_m2 + square(height_m), 1.0F));
        const float with = max(clear.at(decades), least_clear.at(decades));
        return {with, max(blocked.at(decades), with - (blocked_is_no_better ? 0 : math::huge))};
    }

    /// Over both states, without fading or shadowing: all that a plan can know of a link.
    [[nodiscard]] SKYBID_HD float mean_gain(float chance_of_sight, float squared_ground_m2) const {
        const BySight loss = loss_db(squared_ground_m2);
        return chance_of_sight * power_ratio(-loss.clear) + (1 - chance_of_sight) * power_ratio(-loss.blocked);
    }
};

}  // namespace skybid
