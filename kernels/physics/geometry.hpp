#pragma once

#include "kernels/core/random.hpp"

namespace skybid {

/// A position or a step in the horizontal plane, in metres; or one in each lane of a `Pack`.
template <class Real>
struct Planar {
    Real x;
    Real y;

    SKYBID_HD friend Planar operator+(const Planar& a, const Planar& b) { return {a.x + b.x, a.y + b.y}; }
    SKYBID_HD friend Planar operator-(const Planar& a, const Planar& b) { return {a.x - b.x, a.y - b.y}; }
    SKYBID_HD friend Planar operator*(const Real& scale, const Planar& a) { return {scale * a.x, scale * a.y}; }
    SKYBID_HD friend Real dot(const Planar& a, const Planar& b) { return a.x * b.x + a.y * b.y; }
    SKYBID_HD friend Real cross(const Planar& a, const Planar& b) { return a.x * b.y - a.y * b.x; }
    SKYBID_HD friend Real squared_length(const Planar& a) { return dot(a, a); }
};

using Vec2 = Planar<float>;

SKYBID_HD inline float length(Vec2 a) { return math::sqrt(squared_length(a)); }

/// A step of the given length in a uniform direction.
SKYBID_HD inline Vec2 random_heading(u32 word, float distance) {
    const math::SinCos angle = math::sincos_turns(uniform(word));
    return {distance * angle.cos, distance * angle.sin};
}

SKYBID_HD inline Vec2 uniform_on_disc(u32 radial, u32 angular, float radius) {
    return random_heading(angular, radius * math::sqrt(uniform(radial)));
}

/// Two independent standard normal numbers, by Box and Muller.
SKYBID_HD inline Vec2 standard_normal(u32 radial, u32 angular) {
    return random_heading(angular, math::sqrt(-2.0F * math::log(uniform(radial))));
}

}  // namespace skybid
