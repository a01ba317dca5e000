#pragma once

#include <cmath>

#include "kernels/core/portable.hpp"

/// Branch-free float32 functions made of IEEE operations alone, so that every back end gives the same bits.
/// The polynomials are minimax fits; tests/kernels/math_test.cpp measures each stated bound.
namespace skybid::math {

inline constexpr float ln2 = 0.693147182F;
inline constexpr float log2_e = 1.44269502F;
inline constexpr float log2_10 = 3.32192802F;
inline constexpr float pi = 3.14159274F;
inline constexpr float huge = 3.0e38F;

SKYBID_HD inline u32 bits_of(float value) {
#ifdef __CUDA_ARCH__
    return __float_as_uint(value);
#else
    return __builtin_bit_cast(u32, value);
#endif
}

SKYBID_HD inline float from_bits(u32 bits) {
#ifdef __CUDA_ARCH__
    return __uint_as_float(bits);
#else
    return __builtin_bit_cast(float, bits);
#endif
}

SKYBID_HD inline float fma(float a, float b, float c) { return ::fmaf(a, b, c); }
SKYBID_HD inline float sqrt(float x) { return ::sqrtf(x); }
SKYBID_HD inline float abs(float x) { return ::fabsf(x); }
SKYBID_HD inline float floor(float x) { return ::floorf(x); }
SKYBID_HD inline float ceil(float x) { return ::ceilf(x); }

// For a bound that is not negative, floats compare as their bits do. In a vector loop that is one instruction, where
// GCC makes many of `max` and `min`: it works out all that follows for either outcome, and then blends.
SKYBID_HD inline float at_least(float x, float bound) {
    return from_bits(max(static_cast<int>(bits_of(x)), static_cast<int>(bits_of(bound))));
}

SKYBID_HD inline float at_most(float x, float bound) {
    return from_bits(min(static_cast<int>(bits_of(x)), static_cast<int>(bits_of(bound))));
}

/// c0 + c1 x + c2 x^2 + ... by Horner's rule.
template <class... Higher>
SKYBID_HD inline float polynomial(float x, float c0, Higher... higher) {
    if constexpr (sizeof...(higher) == 0) {
        return c0;
    } else {
        return fma(polynomial(x, higher...), x, c0);
    }
}

namespace detail {

/// x = 2^exponent (1 + fraction), with 1 + fraction in [sqrt(1/2), sqrt(2)).
struct Reduced {
    int exponent;
    float fraction;
};

SKYBID_HD inline Reduced reduce(float x) {
    constexpr u32 sqrt_half = 0x3f3504f3U;
    const u32 offset = bits_of(x) - sqrt_half;
    return {static_cast<int>(offset) >> 23, from_bits((offset & 0x007fffffU) + sqrt_half) - 1.0F};
}

SKYBID_HD inline float log2_reduced(int exponent, float f) {
    const float slope = polynomial(f, 1.44269502F, -0.721347392F, 0.48090899F, -0.360700518F, 0.287952453F,
                                   -0.239016145F, 0.215492114F, -0.206781119F, 0.125804633F);
    return fma(slope, f, static_cast<float>(exponent));
}

/// Adding this rounds to the nearest integer, which then stands in the sum's low bits.
inline constexpr float integer_shift = 12582912.0F;

}  // namespace detail

/// Within 2 ulp for normal x > 0.
SKYBID_HD inline float log2(float x) {
    const detail::Reduced reduced = detail::reduce(x);
    return detail::log2_reduced(reduced.exponent, reduced.fraction);
}

/// log2(1 + x), within 4 ulp for x >= 0 however small.
SKYBID_HD inline float log2_1p(float x) {
    const detail::Reduced reduced = detail::reduce(1.0F + x);
    return detail::log2_reduced(reduced.exponent, reduced.exponent == 0 ? x : reduced.fraction);
}

/// Within 1.5 ulp. Saturates outside [-125, 127], so the result is always normal. Exact at integers.
SKYBID_HD inline float exp2(float x) {
    const float bounded = at_most(from_bits(min(bits_of(x), bits_of(-125.0F))), 127.0F);
    const float shifted = bounded + detail::integer_shift;
    const float f = bounded - (shifted - detail::integer_shift);
    const float mantissa =
        polynomial(f, 1.0F, 0.693147182F, 0.240226492F, 0.0555036739F, 0.00961830746F, 0.00133873895F, 0.000153836547F);
    return from_bits(bits_of(mantissa) + (bits_of(shifted) << 23U));
}

SKYBID_HD inline float log(float x) { return ln2 * log2(x); }
SKYBID_HD inline float log1p(float x) { return ln2 * log2_1p(x); }
SKYBID_HD inline float exp(float x) { return exp2(log2_e * x); }

struct SinCos {
    float sin;
    float cos;
};

/// Of an angle in whole turns, within 1.5e-7 for |turns| < 2^20.
SKYBID_HD inline SinCos sincos_turns(float turns) {
    const float shifted = 4.0F * turns + detail::integer_shift;
    const float f = 4.0F * turns - (shifted - detail::integer_shift);
    const float sine = f * polynomial(f * f, 1.57079637F, -0.645966589F, 0.07971178F, -0.00468387362F);
    const float cosine = polynomial(f * f, 1.0F, -1.23370051F, 0.253666878F, -0.0208345894F, 0.000835003855F);
    const u32 quadrant = bits_of(shifted);
    const bool swapped = (quadrant & 1U) != 0;
    return {from_bits(bits_of(swapped ? cosine : sine) ^ ((quadrant & 2U) << 30U)),
            from_bits(bits_of(swapped ? sine : cosine) ^ (((quadrant + 1U) & 2U) << 30U))};
}

/// atan2(rise, run) in radians for rise > 0 and run >= 0, within 2.5e-7.
SKYBID_HD inline float elevation(float rise, float run) {
    const float t = at_most(rise, run) / at_least(rise, run);
    const float angle = t * polynomial(t * t, 1.0F, -0.333331525F, 0.199937686F, -0.142110243F, 0.106658928F,
                                       -0.0755199343F, 0.0432094261F, -0.0163665209F, 0.00292035984F);
    return rise > run ? 0.5F * pi - angle : angle;
}

}  // namespace skybid::math
