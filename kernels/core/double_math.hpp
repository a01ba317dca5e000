#pragma once

#include <cmath>
#include <numbers>

#include "kernels/core/portable.hpp"

/// Branch-free functions of a double, made of IEEE operations alone, so that every back end gives the same bits.
namespace skybid::double_math {

SKYBID_HD inline u64 bits_of(double value) {
#ifdef __CUDA_ARCH__
    return static_cast<u64>(__double_as_longlong(value));
#else
    return __builtin_bit_cast(u64, value);
#endif
}

SKYBID_HD inline double from_bits(u64 bits) {
#ifdef __CUDA_ARCH__
    return __longlong_as_double(static_cast<long long>(bits));
#else
    return __builtin_bit_cast(double, bits);
#endif
}

namespace detail {

/// 1 / Odd + x / (Odd + 2) + ... up to the term over 21.
template <int Odd>
SKYBID_HD inline double atanh_series(double x) {
    if constexpr (Odd == 21) {
        return 1.0 / Odd;
    } else {
        return atanh_series<Odd + 2>(x) * x + 1.0 / Odd;
    }
}

}  // namespace detail

/// log2(1 + x) for x >= 0, within 4 ulp, by the series of atanh.
SKYBID_HD inline double log2_1p(double x) {
    constexpr u64 sqrt_half = 0x3fe6a09e667f3bcdU;
    const u64 offset = bits_of(1 + x) - sqrt_half;
    const double exponent = from_bits((offset >> 52U) | 0x4330000000000000U) - 0x1p52;
    const double f = exponent == 0 ? x : from_bits((offset & 0x000fffffffffffffU) + sqrt_half) - 1;
    const double s = f / (2 + f);
    return exponent + 2 * std::numbers::log2e * s * detail::atanh_series<1>(s * s);
}

/// To the precision of a float. It goes by bits, since GCC 12 drops a cast to float and back where it vectorises.
SKYBID_HD inline double round_to_float(double x) {
    constexpr u64 last_place = u64{1} << 29U;
    return from_bits((bits_of(x) + last_place / 2) & ~(last_place - 1));
}

/// 10^(decibels / 10) within 300 dB of 1, rounded to the precision of a float.
SKYBID_HD inline double power_ratio(double decibels) {
    const double twos = decibels * (std::numbers::ln10 * std::numbers::log2e / 10);
    const double whole = ::floor(twos + 0.5);
    const double rest = (twos - whole) * std::numbers::ln2;
    double series = 1;
    for (int power = 13; power > 0; --power) {
        series = 1 + series * rest / power;
    }
    return round_to_float(series * from_bits(static_cast<u64>(whole + 1023) << 52U));
}

}  // namespace skybid::double_math
