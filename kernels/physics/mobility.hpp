#pragma once

#include "kernels/physics/geometry.hpp"

namespace skybid {

/// Gauss-Markov motion: a velocity that forgets itself at the rate `1 - memory`, and keeps its mean and deviation.
SKYBID_HD inline Vec2 gauss_markov_step(Vec2 velocity, Vec2 mean, float deviation, float memory, Vec2 standard_noise) {
    return memory * velocity + (1 - memory) * mean + (deviation * math::sqrt(1 - square(memory))) * standard_noise;
}

/// A coordinate as if it had bounced between walls at 0 and `side`.
SKYBID_HD inline float mirrored(float coordinate, float side) {
    const float within = coordinate - 2 * side * math::floor(coordinate / (2 * side));
    return clamp(side - math::abs(within - side), 0.0F, side);
}

}  // namespace skybid
