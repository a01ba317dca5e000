#pragma once

#include "kernels/core/math.hpp"

namespace skybid {

/// The longest list that a team sorts itself. Longer ones go through `Stream::sort_segments`.
inline constexpr int team_sort_limit = 128;

/// An integer that rises with a value that is not negative.
SKYBID_HD inline int order_of(float value) { return static_cast<int>(math::bits_of(value) & 0x7fffffffU); }

// Keys end in the index, so that they are distinct and ties fall to the lower index.
SKYBID_HD inline u64 rising_key(float value, int index) {
    return (static_cast<u64>(order_of(value)) << 32U) | static_cast<u32>(index);
}

SKYBID_HD inline u64 falling_key(float value, int index) { return rising_key(value, index) ^ 0x7fffffff00000000U; }

SKYBID_HD inline int index_of_key(u64 key) { return static_cast<int>(static_cast<u32>(key)); }

/// The place of the first of these rising values that exceeds `limit`; the last one must.
SKYBID_HD inline int first_above(const int* values, int count, int limit) {
    int place = 0;
    for (; count > 1; count -= count / 2) {
        place += values[place + count / 2 - 1] <= limit ? count / 2 : 0;
    }
    return place;
}

/// Sorts after every other key.
inline constexpr u64 padding_key = 0x7fffffffffffffffU;

}  // namespace skybid
