#pragma once

#include "host/io/table/projection.hpp"

namespace skybid::table {

/// Nothing that a trace follows is faster.
inline constexpr double impossible_m_per_s = 400;

/// Slower movers are possible, but more likely a unit is wrong by a thousand.
inline constexpr double crawling_m_per_s = 0.03;

/// How the movers of a trace behave under one reading.
struct TrackFindings {
    u64 movers = 0;
    u64 repeats = 0;       ///< Fixes with the time and position of the one before,
    u64 clashes = 0;       ///< or with its time alone,
    u64 near_clashes = 0;  ///< and those of them that a clock of whole seconds or minutes would explain.
    u64 spikes = 0;        ///< Fixes that were dropped, as the mover was at once back from there.
    u64 leaps = 0;         ///< Impossible steps, at which a track was cut.
    u64 lone_fixes = 0;    ///< With no other near in time.
    u64 steps = 0;
    double length_m = 0;        ///< From fix to fix, whatever was dropped. Movers that are taken for one zigzag.
    double median_m_per_s = 0;  ///< Of the steps that move.
    u32 busiest_row = 0;        ///< Where a step begins, in the spot at which movers spend most time.
};

/// Fills the dataset's fixes, tracks and duration.
[[nodiscard]] TrackFindings assemble_tracks(const Records& records, const Projection& project, Dataset& data);

}  // namespace skybid::table
