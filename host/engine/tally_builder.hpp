#pragma once

#include <array>

#include "host/engine/job.hpp"
#include "host/engine/sheet.hpp"
#include "host/engine/tally.hpp"
#include "host/stats/sketch.hpp"
#include "kernels/statistics/blocks.hpp"

namespace skybid {

enum class Trials { dropped, kept };

/// Turns a chunk's rows, a batch after another, into its tally. The kernels run where the sheet is.
class TallyBuilder {
  public:
    TallyBuilder(const PointPlan& plan, const Sheet& sheet, Trials trials);

    void begin(Chunk chunk);

    /// Takes the chunk's next trials from the sheet.
    void add(int count);

    [[nodiscard]] Tally finish();

  private:
    void list_buckets(int count);
    void count_buckets();
    void add_block(int closed, u64 number);

    const PointPlan& plan_;
    Stream& stream_;
    Rows rows_;
    Trials trials_;
    int list_room_;  ///< Buckets wait until there are enough to be worth a sort.
    int listed_ = 0;
    std::array<Buffer<SumBlocks::Open>, 2> open_;
    Buffer<Spread> spreads_;
    Buffer<Extremes> extremes_;
    Buffer<u32> buckets_;
    Buffer<double> kept_;
    Tally tally_;
    std::vector<Sketch> sketches_;
    u64 next_trial_ = 0;
};

}  // namespace skybid
