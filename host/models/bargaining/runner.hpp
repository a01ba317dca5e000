#pragma once

#include "host/models/bargaining/market_store.hpp"
#include "host/models/bargaining/schemes.hpp"
#include "kernels/core/workspace.hpp"

namespace skybid::bargaining {

struct Outcome {
    Totals totals;
    std::span<const SlotSums> slots;
    bool complete;  ///< False if a search passed its node limit.
};

/// Runs one scheme over a batch: in the kernel where it can, and otherwise with the same code on the host.
class SchemeRunner final : private Decider {
  public:
    SchemeRunner(Stream& stream, const Setup& setup, const Rules& rules, const UserSchemes& user_schemes, int scheme,
                 int capacity, int slots);

    /// Queues the kernel, if the scheme has one. A stream's schemes run in turn, so they can share `states`.
    void start(const MarketStore& markets, int count, Workspace& states);

    /// After the stream's `wait`.
    [[nodiscard]] Outcome outcome(MarketStore& markets, int index);

    /// Runs one trial again on the host. False if a search passed its node limit.
    bool replay(MarketStore& markets, int index, Watcher& watcher);

  private:
    void decide(int community, const Auction& auction, int slot) override;

    void run_on_host(MarketStore& markets, Interval<int> communities, Watcher* watcher);

    Stream& stream_;
    const Setup& setup_;
    const Rules& rules_;
    int scheme_;
    int slot_count_;
    int count_ = 0;
    bool host_run_due_ = false;
    Buffer<Totals> totals_;
    Buffer<SlotSums> slots_;
    std::vector<char> complete_;
    std::unique_ptr<Stream> host_stream_;
    std::unique_ptr<Workspace> host_states_;
    HostMatcher matcher_;
};

/// Trials that a CPU's team takes together.
inline constexpr int cpu_group_size = 16;

}  // namespace skybid::bargaining
