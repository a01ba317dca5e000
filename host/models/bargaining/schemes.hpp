#pragma once

#include "host/engine/skeleton.hpp"
#include "host/models/bargaining/slot_search.hpp"
#include "host/models/bargaining/store.hpp"
#include "kernels/core/workspace.hpp"

namespace skybid::bargaining {

/// Trials that a CPU's team takes together.
inline constexpr int cpu_group_size = 16;

struct Outcome {
    Totals totals;
    std::span<const SlotSums> slots;
    bool complete;  ///< False if a search passed its node limit.
};

/// A scheme runs in the kernel where it can, and otherwise with the same code on the host.
class Clearing final : private Decider {
  public:
    Clearing(const Context& its_context, Store& store);

    void start(int count);
    void open(int index) { index_ = index; }

    [[nodiscard]] Community community() { return store_.community(index_); }
    [[nodiscard]] int task_count() const { return store_.task_count(index_); }
    [[nodiscard]] Outcome outcome(int slot);

    /// Runs the trial again on the host. False if a search passed its node limit.
    bool replay(int slot, Watcher& watcher);

    const Context& context;

  private:
    /// One scheme's, for the whole batch.
    struct Results {
        Buffer<Totals> totals;
        Buffer<SlotSums> slots;
        std::vector<char> complete;
        bool host_run_due = false;
    };

    /// The matching of a slot under `optimal` or a user's scheme, whose infeasible outcome throws.
    void decide(int community, const Auction& auction, int slot) override;
    void decide_by_user(const SchemeEntry& scheme, const Auction& auction, int slot);
    bool decide_optimally(const Auction& auction);

    void run_on_host(int slot, Interval<int> communities, Watcher* watcher);

    Store& store_;
    std::vector<Results> results_;
    int count_ = 0;
    int index_ = 0;
    int running_ = none;  ///< The slot of the scheme that the host is running.
    Workspace states_;    ///< A stream's schemes run in turn, so they share it.
    std::unique_ptr<Stream> host_stream_;
    std::unique_ptr<Workspace> host_states_;
    SlotSearch search_{1'000'000};
    std::vector<Option> options_;
    std::vector<Vacancy> vacancies_;
};

using ModelParts = Parts<Context, Sizes, Store, Clearing>;

}  // namespace skybid::bargaining
