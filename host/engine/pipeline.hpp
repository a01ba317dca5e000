#pragma once

#include "host/engine/tally_builder.hpp"
#include "kernels/core/stopwatch.hpp"

namespace skybid {

/// A stream that takes one chunk at a time through its kernels, the host's part and the statistics, in batches.
class Pipeline {
  public:
    /// `threads` do the host's part.
    Pipeline(const Job& job, Device device, Threads threads, std::size_t scratch_limit, const StopFlag& stop);

    /// Queues the chunk's first batch.
    void start(Chunk chunk, Matching matching, int batch_trials);

    /// Finishes the batch that is queued, and queues the next. After the last it returns the tally.
    [[nodiscard]] std::optional<Tally> advance();

    [[nodiscard]] Chunk chunk() const { return chunk_; }

    /// Since `start`, but for making the batch.
    [[nodiscard]] double seconds() const { return running_.seconds(); }

  private:
    /// All that depends on the point, on where it is matched, or on the size of a batch.
    struct Layout {
        Layout(const Pipeline& pipeline, Matching its_matching, int capacity);

        u64 point;
        Matching matching;
        Sheet sheet;
        TallyBuilder builder;
        std::unique_ptr<Batch> batch;
    };

    void start_batch();
    void finish_batch();
    void audit_batch();

    const Job& job_;
    const StopFlag& stop_;
    std::unique_ptr<Stream> stream_;
    std::unique_ptr<Stream> host_;
    std::unique_ptr<Layout> layout_;
    Chunk chunk_;
    u64 first_trial_ = 0;  ///< Of the batch that is queued,
    int count_ = 0;        ///< and its size.
    double busy_seconds_ = 0;
    Stopwatch running_;
};

}  // namespace skybid
