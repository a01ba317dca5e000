#pragma once

#include <initializer_list>
#include <span>

#include "kernels/core/numbers.hpp"

namespace skybid {

/// Where each number of a trial stands in its row: metrics, then paired comparisons, then series.
struct Columns {
    int schemes = 0;
    int metrics = 0;
    int series = 0;
    int steps = 0;
    int subject = 0;  ///< The slot that the others are compared with.

    [[nodiscard]] SKYBID_HD int metric(int slot, int index) const { return slot * metrics + index; }
    [[nodiscard]] SKYBID_HD int metric_count() const { return schemes * metrics; }

    /// The subject less this slot. The next column is this slot's own value, on the trials that define both.
    [[nodiscard]] SKYBID_HD int difference(int slot, int index) const {
        return metric_count() + 2 * metric(slot > subject ? slot - 1 : slot, index);
    }

    [[nodiscard]] SKYBID_HD int step(int slot, int index, int at) const {
        return metric_count() + 2 * max(schemes - 1, 0) * metrics + (slot * series + index) * steps + at;
    }

    [[nodiscard]] SKYBID_HD int count() const { return step(schemes, 0, 0); }
};

/// A view of what one trial measures. Whatever a model does not write stays undefined.
class Row {
  public:
    SKYBID_HD Row(Columns columns, double* values) : columns_(columns), values_(values) {}

    [[nodiscard]] SKYBID_HD std::span<double> metrics(int slot) const {
        SKYBID_EXPECT(slot >= 0 && slot < columns_.schemes);
        return {values_ + columns_.metric(slot, 0), static_cast<std::size_t>(columns_.metrics)};
    }

    [[nodiscard]] SKYBID_HD std::span<double> series(int slot, int index) const {
        SKYBID_EXPECT(slot >= 0 && slot < columns_.schemes && index < columns_.series);
        return {values_ + columns_.step(slot, index, 0), static_cast<std::size_t>(columns_.steps)};
    }

    [[nodiscard]] std::span<const double> values() const { return {values_, values_ + columns_.count()}; }

    /// Takes the metrics in their declared order, from place `first` on.
    SKYBID_HD void set_metrics(int slot, std::initializer_list<double> values, int first = 0) const {
        SKYBID_EXPECT(first + count_of(values) <= columns_.metrics);
        double* metric = metrics(slot).data() + first;
        for (const double value : values) {
            *metric++ = is_defined(value) ? value : undefined;  // Processors differ in the bits of a computed NaN.
        }
    }

  private:
    Columns columns_;
    double* values_;
};

/// A view of a batch's rows.
struct Rows {
    Columns columns;
    int width = 0;  ///< An audit's rows end with their metrics.
    double* values = nullptr;

    [[nodiscard]] SKYBID_HD double* of(int trial) const { return row(values, trial, width); }
    [[nodiscard]] SKYBID_HD Row operator[](int trial) const { return {columns, of(trial)}; }
};

}  // namespace skybid
