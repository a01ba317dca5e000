#pragma once

#include <exception>
#include <functional>
#include <map>
#include <mutex>
#include <utility>

#include "host/engine/job.hpp"
#include "host/engine/progress.hpp"
#include "host/engine/tally.hpp"

namespace skybid {

struct Order {
    enum class Kind : u64 { work, wait, stop };

    Kind kind = Kind::stop;
    Chunk chunk;
    double seconds = 0;  ///< How long a chunk should take, for the worker's next wish.
};

/// The most that a worker wants in its next chunk. It gets one block at least.
struct Wish {
    u64 blocks = 1;
    u64 tally_bytes = 8 << 20;  ///< For what grows with a chunk: kept trials, and the first blocks of a point.
};

/// Where workers get their chunks: the coordinator itself, or a line to it.
class WorkSource {
  public:
    virtual ~WorkSource() = default;

    [[nodiscard]] virtual Order next_order(Wish wish) = 0;

    /// A chunk may be handed in as several tallies of whole blocks.
    virtual void hand_in(Tally tally) = 0;
};

/// Hands out chunks to whoever is free, and merges their tallies in trial order, so that the result cannot depend on
/// who did what. Safe under threads.
class Coordinator final : public WorkSource {
  public:
    /// Called one at a time, as results are merged.
    struct Listener {
        std::function<void(const Tally&)> on_tally;
        std::function<void(const Progress&, double trials_done, double trials_in_all)> on_progress;
    };

    /// Goes on from `progress`, which `can_continue` must allow; an empty one starts afresh.
    Coordinator(const Job& job, Progress progress, StopFlag& stop, Listener listener);

    /// More workers get longer chunks, so that their tallies arrive no more often.
    void add_workers(int count);

    Order next_order(Wish wish) override;
    void hand_in(Tally tally) override;

    /// Ends the job. Only the first error is kept.
    void abandon(std::exception_ptr error);

    /// Calls `use` while nothing is being merged.
    void inspect(const std::function<void(const Progress&)>& use);

    /// Once the workers have ended: throws what ended the job early, if anything did.
    [[nodiscard]] Progress finish();

    [[nodiscard]] const Effort& effort() const { return effort_; }

  private:
    [[nodiscard]] bool is_done(u64 point) const;
    void accept(Tally tally);
    void merge(Tally tally);
    [[nodiscard]] u64 blocks_to_give(Wish wish) const;

    const Job& job_;
    StopFlag& stop_;
    Listener listener_;
    int headline_;
    std::mutex mutex_;
    Progress progress_;
    Chunk cursor_;                                ///< Where the next chunk starts.
    std::map<std::pair<u64, u64>, Tally> early_;  ///< Tallies that wait for an earlier one.
    std::size_t early_bytes_ = 0;
    std::size_t latest_bytes_ = 0;  ///< Of one tally, but for its kept trials.
    int workers_ = 0;
    double trials_done_ = 0;
    double trials_in_all_ = 0;

    Effort effort_;
    std::exception_ptr error_;
};

/// Whether going on from `progress` gives what an unbroken run of the job would: not if it is already past the job's
/// end.
[[nodiscard]] bool can_continue(const Job& job, const Progress& progress);

}  // namespace skybid
