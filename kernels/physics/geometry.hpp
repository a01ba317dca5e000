#pragma once

#include "kernels/core/random.hpp"

namespace skybid {

/// A position or a step in the horizontal plane, in metres.
struct Vec2 {
    float x;
    float y;
};

SKYBID_HD inline Vec2 operator+(Vec2 a, Vec2 b) { return {a.x + b.x, a.y + b.y}; }
SKYBID_HD inline Vec2 operator-(Vec2 a, Vec2 b) { return {a.x - b.x, a.y - b.y}; }
SKYBID_HD inline Vec2 operator*(float scale, Vec2 a) { return {scale * a.x, scale * a.y}; }
SKYBID_HD inline float dot(Vec2 a, Vec2 b) { return a.x * b.x + a.y * b.y; }
SKYBID_HD inline float cross(Vec2 a, Vec2 b) { return a.x * b.y - a.y * b.x; }
SKYBID_HD inline float squared_length(Vec2 a) { return dot(a, a); }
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
