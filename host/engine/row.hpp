#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "host/base/numbers.hpp"

namespace skybid {

/// Where each number of a trial stands in its row: metrics, then paired comparisons, then series.
struct Columns {
    int schemes = 0;
    int metrics = 0;
    int series = 0;
    int steps = 0;
    int subject = 0;  ///< The slot that the others are compared with.

    [[nodiscard]] int metric(int slot, int index) const { return slot * metrics + index; }
    [[nodiscard]] int metric_count() const { return schemes * metrics; }

    /// The subject less this slot. The next column is this slot's own value, on the trials that define both.
    [[nodiscard]] int difference(int slot, int index) const {
        return metric_count() + 2 * metric(slot > subject ? slot - 1 : slot, index);
    }

    [[nodiscard]] int step(int slot, int index, int at) const {
        return metric_count() + 2 * max(schemes - 1, 0) * metrics + (slot * series + index) * steps + at;
    }

    [[nodiscard]] int count() const { return step(schemes, 0, 0); }
};

/// What one trial measures. Whatever a model does not write stays undefined.
class Row {
  public:
    explicit Row(Columns columns) : columns_(columns), values_(columns.count(), undefined) {}

    [[nodiscard]] std::span<double> metrics(int slot) { return part(columns_.metric(slot, 0), columns_.metrics); }
    [[nodiscard]] std::span<double> series(int slot, int index) {
        SKYBID_EXPECT(slot < columns_.schemes && index < columns_.series);
        return part(columns_.step(slot, index, 0), columns_.steps);
    }
    [[nodiscard]] std::span<const double> values() const { return values_; }

    /// Takes the metrics in their declared order, from place `first` on.
    void set_metrics(int slot, std::initializer_list<double> values, int first = 0) {
        SKYBID_EXPECT(first + count_of(values) <= columns_.metrics);
        std::copy(values.begin(), values.end(), metrics(slot).begin() + first);
    }

    void clear() { std::fill(values_.begin(), values_.end(), undefined); }

    void compare_schemes() {
        for (int slot = 0; slot < columns_.schemes; ++slot) {
            for (int index = 0; index < columns_.metrics && slot != columns_.subject; ++index) {
                const double baseline = values_[columns_.metric(slot, index)];
                const double difference = values_[columns_.metric(columns_.subject, index)] - baseline;
                values_[columns_.difference(slot, index)] = difference;
                values_[columns_.difference(slot, index) + 1] = is_defined(difference) ? baseline : undefined;
            }
        }
    }

  private:
    std::span<double> part(int first, int count) {
        SKYBID_EXPECT(first >= 0 && first + count <= count_of(values_));
        return std::span(values_).subspan(first, count);
    }

    Columns columns_;
    std::vector<double> values_;
};

}  // namespace skybid
