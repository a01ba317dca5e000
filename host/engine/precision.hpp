#pragma once

#include "host/engine/job.hpp"
#include "host/engine/progress.hpp"

namespace skybid {

/// Precision is checked after these counts of blocks: 1 to 16, then 8 to a doubling. Sketches are merged by the chunk,
/// so a stop must fall between chunks, and a fixed ladder puts it at the same trial however the work is shared.
[[nodiscard]] u64 next_check(u64 blocks);

/// The widest 95% half-width of any scheme's headline metric, as a share of its mean. Infinite while some scheme has
/// shown too little spread for its interval to be believed.
[[nodiscard]] double relative_width(std::span<const Moments> totals, std::span<const Sketch> sketches,
                                    const Columns& columns, int headline);

/// The same, of the whole blocks of a point that is in memory.
[[nodiscard]] double relative_width(const Statistics& whole, const Columns& columns, int headline);

/// A point that reached its cap of trials first.
struct PrecisionMiss {
    int point = 0;
    double width = infinity;
};

[[nodiscard]] std::vector<PrecisionMiss> find_precision_misses(const Job& job, const Progress& progress);

/// How many points missed, and by how much. There must be one.
[[nodiscard]] std::string describe_precision_misses(const Job& job, const std::vector<PrecisionMiss>& misses);

}  // namespace skybid
