#pragma once

#include <array>
#include <bit>
#include <numbers>

#include "host/base/numbers.hpp"

/// Double-precision helpers whose bits do not depend on the CPU or its vector width.
namespace skybid::mission_planning {

/// log2(1 + x) for x >= 0, within 4 ulp, by the series of atanh.
inline double log2_1p(double x) {
    constexpr u64 sqrt_half = 0x3fe6a09e667f3bcdU;
    const u64 offset = std::bit_cast<u64>(1 + x) - sqrt_half;
    const double exponent = std::bit_cast<double>((offset >> 52U) | 0x4330000000000000U) - 0x1p52;
    const double f = exponent == 0 ? x : std::bit_cast<double>((offset & 0x000fffffffffffffU) + sqrt_half) - 1;
    const double s = f / (2 + f);
    double series = 0;
    for (int odd = 21; odd > 0; odd -= 2) {
        series = series * (s * s) + 1.0 / odd;
    }
    return exponent + 2 * std::numbers::log2e * s * series;
}

/// Combines term(0..count - 1) in four interleaved strands: one fixed order, which a vector unit can follow.
template <class Combine, class Term>
double fold(int count, Combine combine, Term term) {
    constexpr int width = 4;
    std::array<double, width> strands{};
    int i = 0;
    for (; i + width <= count; i += width) {
#pragma omp simd
        for (int lane = 0; lane < width; ++lane) {
            strands[lane] = combine(strands[lane], term(i + lane));
        }
    }
    double rest = combine(combine(strands[0], strands[2]), combine(strands[1], strands[3]));
    for (; i < count; ++i) {
        rest = combine(rest, term(i));
    }
    return rest;
}

template <class Term>
double sum_of(int count, Term term) {
    return fold(
        count, [](double a, double b) { return a + b; }, term);
}

/// At least 0.
template <class Term>
double greatest_of(int count, Term term) {
    return fold(
        count, [](double a, double b) { return max(a, b); }, term);
}

}  // namespace skybid::mission_planning
