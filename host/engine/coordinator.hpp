#pragma once

#include <exception>
#include <functional>
#include <map>
#include <mutex>
#include <utility>

#include "host/engine/job.hpp"
#include "host/engine/tally.hpp"

namespace skybid {

struct Order {
    enum class Kind : u64 { work, wait, stop };

    Kind kind = Kind::stop;
    Chunk chunk;
    double seconds = 0;  ///< How long a chunk should take, for the worker's next wish.
};

/// Where workers get their chunks: the coordinator itself, or a line to it.
class WorkSource {
  public:
    virtual ~WorkSource() = default;

    /// Hands in a tally, which may be of no trials, and asks for up to `wanted_blocks` more.
    virtual Order exchange(Tally tally, u64 wanted_blocks) = 0;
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

    Order exchange(Tally tally, u64 wanted_blocks) override;

    /// Ends the job. Only the first error is kept.
    void abandon(std::exception_ptr error);

    /// Calls `use` while nothing is being merged.
    void inspect(const std::function<void(const Progress&)>& use);

    /// Once the workers have ended: throws what ended the job early, if anything did.
    [[nodiscard]] Progress finish();

    [[nodiscard]] const TimeSplit& seconds() const { return seconds_; }

  private:
    [[nodiscard]] bool is_done(u64 point) const;
    void accept(Tally tally);
    void merge(const Tally& tally);
    [[nodiscard]] Order next_order(u64 wanted_blocks);

    const Job& job_;
    StopFlag& stop_;
    Listener listener_;
    int headline_;
    std::mutex mutex_;
    Progress progress_;
    Chunk cursor_;                                ///< Where the next chunk starts.
    std::map<std::pair<u64, u64>, Tally> early_;  ///< Tallies that wait for an earlier one.
    std::size_t early_bytes_ = 0;
    int workers_ = 0;
    double trials_done_ = 0;
    double trials_in_all_ = 0;

    TimeSplit seconds_;
    std::exception_ptr error_;
};

/// Whether going on from `progress` gives what an unbroken run of the job would: not if it is already past the job's
/// end.
[[nodiscard]] bool can_continue(const Job& job, const Progress& progress);

}  // namespace skybid
