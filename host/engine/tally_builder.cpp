#include "host/engine/tally_builder.hpp"

#include <utility>

#include "host/base/bytes.hpp"
#include "host/engine/precision.hpp"
#include "kernels/core/launch.hpp"
#include "kernels/statistics/buckets.hpp"

namespace skybid {
namespace {

int most_blocks(const PointPlan& plan, const Sheet& sheet) {
    return divide_up(sheet.capacity(), plan.block_trials) + 1;
}

/// Not a power of two, or the lists would share cache sets.
constexpr int cpu_list_room = 16'400;

}  // namespace

TallyBuilder::TallyBuilder(const PointPlan& plan, const Sheet& sheet, Trials trials)
    : plan_(plan),
      stream_(sheet.stream()),
      rows_(sheet.rows()),
      trials_(trials),
      list_room_(sheet.capacity()),
      open_{{{stream_, 1, rows_.width}, {stream_, 1, rows_.width}}},
      spreads_(stream_, most_blocks(plan, sheet), rows_.width),
      extremes_(stream_, most_blocks(plan, sheet), rows_.columns.metric_count()),
      buckets_(stream_, list_room_, plan.sketch_count),
      kept_(stream_, trials == Trials::kept ? sheet.capacity() : 0, plan.sketch_count) {}

void TallyBuilder::begin(Chunk chunk) {
    SKYBID_EXPECT(chunk.first_trial % plan_.block_trials == 0);
    tally_ = {.chunk = chunk};
    sketches_.assign(plan_.sketch_count, {});
    next_trial_ = chunk.first_trial;
    listed_ = 0;
    // A CPU's batches are too small to be sorted one by one.
    if (const auto wanted = static_cast<int>(min<u64>(chunk.trials, cpu_list_room));
        wanted > list_room_ && !stream_.device().is_gpu()) {
        list_room_ = wanted;
        buckets_ = {stream_, list_room_, plan_.sketch_count};
    }
}

void TallyBuilder::add(int count) {
    if (rows_.width > rows_.columns.metric_count() && rows_.columns.schemes > 1) {
        launch(stream_, count, CompareSchemes{rows_});
    }
    if (plan_.sketch_count > 0) {
        list_buckets(count);
    }
    std::swap(open_[0], open_[1]);
    const SumBlocks sum{rows_,
                        next_trial_,
                        count,
                        plan_.block_trials,
                        next_trial_ + count == tally_.chunk.end(),
                        open_[0].data(),
                        open_[1].data(),
                        spreads_.data(),
                        extremes_.data()};
    launch(stream_, sum.blocks() * sum.items_per_block(), sum);
    next_trial_ += count;
    download(sum.closed_blocks(), spreads_, extremes_);
    stream_.wait();
    for (int block = 0; block < sum.closed_blocks(); ++block) {
        add_block(block, sum.first_trial / plan_.block_trials + block);
    }
    if (trials_ == Trials::kept) {
        tally_.rows.insert(tally_.rows.end(), kept_.host(), kept_.host(count));
    }
}

void TallyBuilder::add_block(int closed, u64 number) {
    const Spread* spreads = spreads_.host(closed);
    const Extremes* extremes = extremes_.host(closed);
    std::vector<Moments> columns(rows_.width);
    for (int column = 0; column < rows_.width; ++column) {
        const Spread spread = spreads[column];
        const Extremes own = column < rows_.columns.metric_count() ? extremes[column] : Extremes();
        columns[column] = {spread.count, spread.mean, spread.squares, own.least, own.greatest, own.greatest_trial};
    }
    tally_.blocks.append({number, 1, std::move(columns)}, [](u64 first, u64 end) { return next_check(first) >= end; });
}

void TallyBuilder::list_buckets(int count) {
    if (listed_ + count > list_room_) {
        count_buckets();
    }
    const bool keeps = trials_ == Trials::kept;
    launch(stream_, count,
           buckets::FindBuckets{rows_, buckets_.data() + listed_, list_room_, keeps ? kept_.data() : nullptr});
    listed_ += count;
    if (keeps) {
        kept_.download(count);
    }
}

void TallyBuilder::count_buckets() {
    const std::vector<ValueCount> counts =
        stream_.count_values({plan_.sketch_count, listed_, list_room_, buckets_.data(), buckets::bits});
    auto end = counts.begin();
    for (Sketch& sketch : sketches_) {
        const auto first = end;
        for (i64 left = listed_; left > 0; ++end) {
            left -= end->count;
        }
        Sketch counted({first, end});
        if (sketch.bytes() > 0) {
            counted.merge(sketch);
        }
        sketch = std::move(counted);
    }
    listed_ = 0;
}

Tally TallyBuilder::finish() {
    SKYBID_EXPECT(next_trial_ == tally_.chunk.end());
    count_buckets();
    tally_.sketches = pack(sketches_);
    return std::move(tally_);
}

}  // namespace skybid
