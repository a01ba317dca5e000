#pragma once

#include "kernels/statistics/row.hpp"

namespace skybid {

/// Of one column of one block, over the trials that define it.
struct Spread {
    u64 count;
    double mean;
    double squares;  ///< Sum of squared distances from the mean.
};

struct Extremes {
    double least = infinity;
    double greatest = -infinity;
    u64 greatest_trial = 0;  ///< The first that reached it.

    /// Selected, since a branch here cannot be predicted. An undefined value changes nothing.
    SKYBID_HD void add(double value, u64 trial) {
        least = min(least, value);
        greatest_trial = value > greatest ? trial : greatest_trial;
        greatest = max(greatest, value);
    }
};

/// Gathers a spread with no division for each value. Sums are taken around the first value, which keeps them small
/// enough not to cancel.
class BlockSums {
  public:
    SKYBID_HD void add(double value) {
        if (!is_defined(value)) {
            return;
        }
        if (count_++ == 0) {
            origin_ = value;
        }
        sum_ += value - origin_;
        squares_ += square(value - origin_);
    }

    [[nodiscard]] SKYBID_HD Spread spread() const {
        if (count_ == 0) {
            return {0, 0, 0};
        }
        const double shift = sum_ / static_cast<double>(count_);
        return {count_, origin_ + shift, max(0.0, squares_ - shift * sum_)};
    }

  private:
    u64 count_ = 0;
    double origin_ = 0;
    double sum_ = 0;
    double squares_ = 0;
};

/// Adds a batch's rows to the blocks that they fall in. A lane is one column of one block, so sums keep their order.
struct SumBlocks {
    static constexpr const char* name = "sum_blocks";
    static constexpr int columns_per_item = 32;

    /// A column of a block that one batch leaves to the next.
    struct Open {
        BlockSums sums;
        Extremes extremes;
    };

    Rows rows;
    u64 first_trial;
    int trials;
    int block_trials;
    bool ends_chunk;  ///< Its last block is then closed, whole or not.
    const Open* left_open;
    Open* leaves_open;
    Spread* spreads;     ///< For each closed block and column,
    Extremes* extremes;  ///< and for each of its metrics.

    /// How many trials of the first block came in earlier batches.
    [[nodiscard]] SKYBID_HD int earlier() const { return static_cast<int>(first_trial % block_trials); }
    [[nodiscard]] SKYBID_HD int items_per_block() const { return divide_up(rows.width, columns_per_item); }
    [[nodiscard]] int blocks() const { return divide_up(earlier() + trials, block_trials); }
    [[nodiscard]] int closed_blocks() const { return ends_chunk ? blocks() : (earlier() + trials) / block_trials; }

    template <class Team>
    SKYBID_HD void operator()(Team& team, int item) const {
        const int block = item / items_per_block();
        const int first_column = item % items_per_block() * columns_per_item;
        const int start = block * block_trials - earlier();
        team.spread(min(columns_per_item, rows.width - first_column),
                    [&](int i) { add_column(block, start, first_column + i); });
    }

  private:
    SKYBID_HD void add_column(int block, int start, int column) const {
        const int metrics = rows.columns.metric_count();
        const int end = min(start + block_trials, trials);
        Open open = start < 0 ? left_open[column] : Open();
        for (int trial = max(start, 0); trial < end; ++trial) {
            open.sums.add(rows.of(trial)[column]);
            if (column < metrics) {
                open.extremes.add(rows.of(trial)[column], first_trial + trial);
            }
        }
        if (end < start + block_trials && !ends_chunk) {
            leaves_open[column] = open;
            return;
        }
        row(spreads, block, rows.width)[column] = open.sums.spread();
        if (column < metrics) {
            row(extremes, block, metrics)[column] = open.extremes;
        }
    }
};

}  // namespace skybid
