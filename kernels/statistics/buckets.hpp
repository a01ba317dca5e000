#pragma once

#include <bit>

#include "kernels/statistics/row.hpp"

/// Values rounded to 10 significant bits, as numbers that rise with them.
namespace skybid::buckets {

inline constexpr unsigned bits = 22;
inline constexpr u32 of_undefined = 0;
inline constexpr u32 of_zero = 1U << (bits - 1);
inline constexpr unsigned dropped_bits = 43;
inline constexpr u64 sign_bit = u64{1} << 63U;

SKYBID_HD inline u32 of(double value) {
    const u64 word = std::bit_cast<u64>(value);
    const auto size = static_cast<u32>(((word & ~sign_bit) + (u64{1} << (dropped_bits - 1))) >> dropped_bits);
    const u32 bucket = (word & sign_bit) != 0 ? of_zero - size : of_zero + size;
    return is_defined(value) ? bucket : of_undefined;
}

inline double value_of(u32 bucket) {
    const bool negative = bucket < of_zero;
    const u64 size = negative ? of_zero - bucket : bucket - of_zero;
    return std::bit_cast<double>((size << dropped_bits) | (negative ? sign_bit : 0));
}

/// Lists each metric's buckets, for a sketch to count.
struct FindBuckets {
    static constexpr const char* name = "find_buckets";

    Rows rows;
    u32* lists;
    i64 stride;    ///< From one metric's list to the next.
    double* kept;  ///< Each trial's metrics with nothing between them, if they are wanted. Else null.

    template <class Team>
    SKYBID_HD void operator()(Team& team, int trial) const {
        const int metrics = rows.columns.metric_count();
        const double* values = rows.of(trial);
        team.spread(metrics, [&](int column) { row(lists, column, stride)[trial] = of(values[column]); });
        if (kept != nullptr) {
            team.copy(values, metrics, row(kept, trial, metrics));
        }
    }
};

}  // namespace skybid::buckets
