#pragma once

#include "host/io/results.hpp"

namespace skybid::report {

/// The numbers of one chart, apart from where they are drawn.
class ChartValues {
  public:
    ChartValues(const Results& results, const FigureRequest& request);

    [[nodiscard]] const Quantity& quantity() const;

    /// With its x left at 0. If a key is averaged over, `point` has its first value.
    [[nodiscard]] Sample at(int point, int slot) const;
    [[nodiscard]] std::vector<Sample> steps(int point, int slot) const;

    [[nodiscard]] bool has_zero_base() const;

    int series;
    int metric;
    int averaged_key;
    int base = none;  ///< The slot that the others are shown against.

    /// A ratio to a negative mean would turn the order of the schemes over.
    bool shows_differences = false;

  private:
    [[nodiscard]] bool has_base(bool (*is_wanted)(const Estimate&)) const;
    [[nodiscard]] Estimate against_base(const Estimate& own, const Estimate& other, double paired_half_width) const;
    [[nodiscard]] Estimate estimate_at(int point, int slot) const;
    [[nodiscard]] Sample sample_of(const Estimate& estimate) const;

    const Results& results_;
    bool shows_quantiles_;
};

}  // namespace skybid::report
