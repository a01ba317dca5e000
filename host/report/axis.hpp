#pragma once

#include <cmath>
#include <vector>

#include "host/base/numbers.hpp"
#include "host/base/text.hpp"
#include "kernels/core/interval.hpp"

namespace skybid::report {

struct Tick {
    double value;
    std::string label;
};

struct Axis {
    Interval<double> range{0, 1};
    std::vector<Tick> ticks;
    bool logarithmic = false;

    /// Where a value falls, from 0 to 1. What has no logarithm falls at the start.
    [[nodiscard]] double share(double value) const {
        return logarithmic ? std::log((value <= 0 ? range.low : value) / range.low) / std::log(range.high / range.low)
                           : (value - range.low) / (range.high - range.low);
    }

    [[nodiscard]] double value_at(double share) const {
        return logarithmic ? range.low * std::pow(range.high / range.low, share)
                           : range.low + share * (range.high - range.low);
    }

    [[nodiscard]] double widest_label() const;
};

/// The values that an axis must show.
class Span {
  public:
    void cover(double value) {
        if (std::isfinite(value)) {
            range_ = {min(range_.low, value), max(range_.high, value)};
            whole_ = whole_ && value == std::floor(value);
        }
    }

    /// With a margin; never empty, even for one value or none.
    [[nodiscard]] Interval<double> padded(double margin) const;
    [[nodiscard]] Interval<double> range() const { return range_; }
    [[nodiscard]] bool whole() const { return whole_; }

  private:
    Interval<double> range_{infinity, -infinity};
    bool whole_ = true;
};

enum class Direction { horizontal, vertical };

/// Round ticks, as many as have room in `length` pixels, and no finer than a `least_step` of 1 if the range allows it.
/// There are always at least two.
[[nodiscard]] Axis linear_axis(Interval<double> range, double length, Direction direction, double least_step = 0);
[[nodiscard]] Axis logarithmic_axis(Interval<double> range, double length, Direction direction);

}  // namespace skybid::report
