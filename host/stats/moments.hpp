#pragma once

#include <cmath>

#include "host/base/numbers.hpp"

namespace skybid {

/// Count, mean, spread and extremes of one quantity over the trials that define it.
struct Moments {
    u64 count = 0;
    double mean = 0;
    double squares = 0;  ///< Sum of squared distances from the mean.
    double least = infinity;
    double greatest = -infinity;
    u64 greatest_trial = 0;  ///< The first that reached it.

    /// Chan's update. Rounding depends on the order, which `BlockTree` fixes.
    void merge(const Moments& later) {
        if (later.count == 0) {
            return;
        }
        const double step = later.mean - mean;
        const double share = static_cast<double>(later.count) / static_cast<double>(count + later.count);
        squares += later.squares + step * step * share * static_cast<double>(count);
        mean += step * share;
        count += later.count;
        least = min(least, later.least);
        if (later.greatest > greatest) {
            greatest = later.greatest;
            greatest_trial = later.greatest_trial;
        }
    }

    [[nodiscard]] double average() const { return count > 0 ? mean : undefined; }
    [[nodiscard]] double total() const { return mean * static_cast<double>(count); }
    [[nodiscard]] double deviation() const {
        return count > 1 ? std::sqrt(squares / static_cast<double>(count - 1)) : undefined;
    }
};

}  // namespace skybid
