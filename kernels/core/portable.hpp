#pragma once

#include <cassert>
#include <cstddef>
#include <cstdint>

#ifdef __CUDACC__
#define SKYBID_HD __host__ __device__
#else
#define SKYBID_HD
#endif

/// Guards against our own bugs, on host and device. Users' input is checked before work starts.
#define SKYBID_EXPECT(condition) assert(condition)

namespace skybid {

using u8 = std::uint8_t;
using u16 = std::uint16_t;
using u32 = std::uint32_t;
using u64 = std::uint64_t;
using i64 = std::int64_t;

/// Marks a missing partner, owner or index.
inline constexpr int none = -1;

// By value and by one comparison, so that loops vectorise and every back end treats signed zeros alike.
template <class T>
SKYBID_HD constexpr T min(T a, T b) {
    return b < a ? b : a;
}

template <class T>
SKYBID_HD constexpr T max(T a, T b) {
    return a < b ? b : a;
}

template <class T>
SKYBID_HD constexpr T clamp(T value, T low, T high) {
    return min(max(value, low), high);
}

template <class T>
SKYBID_HD constexpr T square(T value) {
    return value * value;
}

template <class T>
SKYBID_HD constexpr T divide_up(T value, T divisor) {
    return (value + divisor - 1) / divisor;
}

template <class T>
SKYBID_HD constexpr T round_up(T value, T multiple) {
    return divide_up(value, multiple) * multiple;
}

/// The choice of two integers, in a form of which no compiler makes a branch, for one that could not be predicted.
template <class T>
SKYBID_HD constexpr T either(bool condition, T then, T otherwise) {
#ifdef __CUDA_ARCH__
    return condition ? then : otherwise;
#else
    return otherwise ^ ((then ^ otherwise) & (T{0} - static_cast<T>(condition)));
#endif
}

/// As std::exchange, which device code cannot call.
SKYBID_HD inline int exchange(int& place, int value) {
    const int old = place;
    place = value;
    return old;
}

SKYBID_HD inline int count_bits(u64 word) {
#ifdef __CUDA_ARCH__
    return __popcll(word);
#else
    // Compilers make one instruction of this where there is one. Their builtin is a library call where there is not.
    word -= (word >> 1U) & 0x5555555555555555U;
    word = (word & 0x3333333333333333U) + ((word >> 2U) & 0x3333333333333333U);
    return static_cast<int>((((word + (word >> 4U)) & 0x0f0f0f0f0f0f0f0fU) * 0x0101010101010101U) >> 56U);
#endif
}

/// Of a word that is not 0.
SKYBID_HD inline int lowest_bit(u64 word) {
#ifdef __CUDA_ARCH__
    return __ffsll(static_cast<long long>(word)) - 1;
#else
    return __builtin_ctzll(word);
#endif
}

/// Row `index` of a flat table. The offset may pass 32 bits though its factors do not.
template <class T>
SKYBID_HD constexpr T* row(T* table, i64 index, i64 width) {
    return table + index * width;
}

}  // namespace skybid
