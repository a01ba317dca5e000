#pragma once

#include <deque>
#include <functional>

#include "host/engine/coordinator.hpp"
#include "host/engine/hardware.hpp"
#include "host/engine/matching_choice.hpp"
#include "host/engine/pipeline.hpp"

namespace skybid {

/// How many blocks to ask for next. A short chunk is a poor guide to the pace, so wishes grow by steps.
[[nodiscard]] inline u64 next_wish(u64 last, double blocks_in_time) {
    return static_cast<u64>(min(blocks_in_time, 64.0 * static_cast<double>(last)));
}

/// A CPU thread's share of a job, or the one feeder of a GPU. A feeder takes turns between two pipelines, so that the
/// kernels of one run while all the host's threads do their part of the other.
class Worker {
  public:
    Worker(const Job& job, const Hardware& hardware, Device device, const StopFlag& stop);

    /// Runs one chunk, and nothing beside it.
    [[nodiscard]] Tally run(Chunk chunk) { return run_alone(chunk, matching()); }

    /// Runs chunks until the source has no more.
    void drain(WorkSource& source);

  private:
    using Pipelines = std::deque<std::unique_ptr<Pipeline>>;

    [[nodiscard]] Matching matching() const;
    [[nodiscard]] u64 fewest_blocks(u64 point) const;
    [[nodiscard]] int batch_trials(u64 point, Matching matching) const;
    [[nodiscard]] Tally run_alone(Chunk chunk, Matching matching);
    [[nodiscard]] Pipeline& idle_pipeline();

    void take(Chunk chunk, WorkSource& source);
    void advance(WorkSource& source);
    void finish_all(WorkSource& source);
    void make_room(WorkSource& source);
    void hand_in(Tally tally, double seconds, WorkSource& source);

    /// The GPU ran out of memory at this point, which therefore has one pipeline, and batches of at most this size.
    struct Shortage {
        u64 point;
        int batch_trials;
    };

    const Job& job_;
    const Hardware& hardware_;
    Device device_;
    int pipelines_;
    double gpu_bytes_;  ///< That each pipeline may plan on.
    const StopFlag& stop_;
    Pipelines running_;  ///< The one that has waited longest is first.
    Pipelines idle_;
    MatchingChoice choice_;
    Shortage shortage_{~u64{0}, 0};
    Wish wish_;
    double chunk_seconds_ = 0;  ///< What the source would like.
};

/// Drains the source with one worker for each of the hardware's devices. An error goes to `on_error`, which must raise
/// `stop`.
void run_workers(const Job& job, const Hardware& hardware, WorkSource& source, const StopFlag& stop,
                 const std::function<void(std::exception_ptr)>& on_error);

}  // namespace skybid
