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

    /// Chan's update. Rounding depends on the order, so blocks are always merged in trial order.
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

/// Gathers the moments of one block with no division for each value. Sums are taken around the first value, which keeps
/// them small enough not to cancel.
class BlockSums {
  public:
    void add(double value, u64 trial) {
        if (!is_defined(value)) {
            return;
        }
        if (moments_.count++ == 0) {
            origin_ = value;
        }
        sum_ += value - origin_;
        moments_.squares += square(value - origin_);
        moments_.least = min(moments_.least, value);
        moments_.greatest_trial = value > moments_.greatest ? trial : moments_.greatest_trial;
        moments_.greatest = max(moments_.greatest, value);
    }

    [[nodiscard]] Moments moments() const {
        Moments result = moments_;
        if (result.count > 0) {
            const double shift = sum_ / static_cast<double>(result.count);
            result.mean = origin_ + shift;
            result.squares = max(0.0, result.squares - shift * sum_);
        }
        return result;
    }

  private:
    Moments moments_;
    double origin_ = 0;
    double sum_ = 0;
};

}  // namespace skybid
