#pragma once

#include "host/engine/job.hpp"
#include "host/engine/tally.hpp"

namespace skybid {

/// Turns a chunk's trials, taken in order, into its tally.
class TallyBuilder {
  public:
    TallyBuilder(const Job& job, Chunk chunk);

    /// Measures or audits the next trial, which is this one of its batch.
    void add(Batch& batch, int index);

    [[nodiscard]] Tally finish();

  private:
    void evaluate(Batch& batch, int index);
    void accumulate(std::span<const double> values);

    const Job& job_;
    const PointPlan& plan_;
    Tally tally_;
    u64 trial_;
    int left_in_block_;
    Row row_;
    Findings findings_;
    std::vector<double> finding_values_;
    std::vector<BlockSums> sums_;
    std::vector<std::vector<u32>> buckets_;
};

}  // namespace skybid
