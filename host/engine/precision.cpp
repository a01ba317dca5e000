#include "host/engine/precision.hpp"

#include "host/base/format.hpp"
#include "host/stats/intervals.hpp"

namespace skybid {
namespace {

constexpr u64 fewest_trials = 30;  // A spread seen in fewer is too often small by luck.
constexpr u64 fewest_events = 20;

/// Whether the spread rests on many trials, and not on a few rare events or on none.
bool has_spread(const Moments& moments, const Sketch& sketch) {
    if (moments.count >= sketch.commonest_count() + fewest_events) {
        return true;
    }
    // Values within 0.1% share a bucket. So many squares cannot come from fewer trials either.
    const double farthest = max(moments.greatest - moments.mean, moments.mean - moments.least);
    return moments.greatest > moments.least && moments.squares >= fewest_events * square(farthest);
}

}  // namespace

u64 next_check(u64 blocks) {
    const u64 step = max<u64>(1, std::bit_floor(blocks) / 8);
    return (blocks / step + 1) * step;
}

double relative_width(std::span<const Moments> totals, std::span<const Sketch> sketches, const Columns& columns,
                      int headline) {
    double widest = 0;
    for (int slot = 0; slot < columns.schemes; ++slot) {
        const int column = columns.metric(slot, headline);
        const Moments& moments = totals[column];
        if (moments.count < fewest_trials || moments.mean == 0 || !has_spread(moments, sketches[column])) {
            return infinity;
        }
        widest = max(widest, half_width(moments) / std::abs(moments.mean));
    }
    return widest;
}

double relative_width(const Statistics& whole, const Columns& columns, int headline) {
    std::vector<Moments> totals;
    whole.blocks.add_to(totals);
    return relative_width(totals, whole.sketches, columns, headline);
}

std::vector<PrecisionMiss> find_precision_misses(const Job& job, const Progress& progress) {
    std::vector<PrecisionMiss> misses;
    if (job.precision == 0) {
        return misses;
    }
    const int headline = headline_index(job.scenario.info());
    for (int point = 0; point < progress.size(); ++point) {
        const Totals totals = progress.totals(point);
        const double width = relative_width(totals.columns, totals.sketches, job.points[point].columns, headline);
        if (width > job.precision) {
            misses.push_back({point, width});
        }
    }
    return misses;
}

std::string describe_precision_misses(const Job& job, const std::vector<PrecisionMiss>& misses) {
    SKYBID_EXPECT(!misses.empty());
    double widest = 0;
    int unproven = 0;
    for (const PrecisionMiss& miss : misses) {
        if (miss.width == infinity) {
            ++unproven;
        } else {
            widest = max(widest, miss.width);
        }
    }
    const std::string& headline = job.scenario.info().headline;
    Names reasons;
    if (widest > 0) {
        const double needed = static_cast<double>(job.scenario.trials) * square(widest / job.precision);
        reasons.push_back(
            fmt::format("the widest interval of {} is ± {:.3g}% of its mean, and would need about {:.2g} trials",
                        headline, 100 * widest, needed));
    }
    if (unproven > 0) {
        reasons.push_back(fmt::format("at {}, {} varied in too few trials for its interval to be trusted",
                                      counted(unproven, "point"), headline));
    }
    return fmt::format("{} of {} missed the precision of {:g}% within {}: {}", format_count(count_of(misses)),
                       counted(count_of(job.points), "point"), 100 * job.precision,
                       counted(static_cast<double>(job.scenario.trials), "trial"), join(reasons, "; "));
}

}  // namespace skybid
