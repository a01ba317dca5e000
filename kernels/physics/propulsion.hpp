#pragma once

#include "kernels/core/math.hpp"

/// A rotary-wing UAV in level flight, after Zeng, Xu and Zhang, IEEE Trans. Wireless Communications, 2019.
namespace skybid::propulsion {

inline constexpr float blade_w = 79.86F;
inline constexpr float induced_w = 88.63F;
inline constexpr float tip_speed_m_per_s = 120;
inline constexpr float rotor_wash_m_per_s = 4.03F;
inline constexpr float parasite_w_per_speed3 = 0.009243F;

/// The induced power is written as 1 / sqrt(r + y), since the usual sqrt(r - y) cancels at speed.
SKYBID_HD inline float power_w(float speed) {
    const float y = square(speed) / (2 * square(rotor_wash_m_per_s));
    return blade_w * (1 + 3 * square(speed / tip_speed_m_per_s)) +
           induced_w / math::sqrt(math::sqrt(1 + square(y)) + y) + parasite_w_per_speed3 * speed * square(speed);
}

/// How fast the blade and parasite powers rise with the square of the speed,
SKYBID_HD inline float drag_slope(float speed) {
    return 3 * blade_w / square(tip_speed_m_per_s) + 1.5F * parasite_w_per_speed3 * speed;
}

/// and how fast the induced power falls.
SKYBID_HD inline float lift_slope(float speed) {
    const float y = square(speed) / (2 * square(rotor_wash_m_per_s));
    const float r = math::sqrt(1 + square(y));
    return induced_w / (4 * square(rotor_wash_m_per_s) * r * math::sqrt(r + y));
}

}  // namespace skybid::propulsion
