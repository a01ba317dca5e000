#pragma once

#include "host/models/bargaining/market_store.hpp"
#include "host/models/bargaining/schemes.hpp"

namespace skybid::bargaining {

/// Follows one trial as it runs on the host.
class Watcher {
  public:
    virtual ~Watcher() = default;

    /// After step 4, in a slot that has bidders.
    virtual void matched(const Trial& /*trial*/, int /*slot*/) {}
    virtual void starting(const Trial& trial, const Choice& choice, int slot) = 0;

    /// The server's `step` is chosen, and not yet taken.
    virtual void flying(const Trial& trial, int server, int epoch) = 0;
};

struct Outcome {
    Totals totals;
    std::span<const SlotSums> slots;
    bool complete;  ///< False if a search passed its node limit.
};

/// Runs one scheme over a batch: in the kernel where it can, and otherwise with the same code on the host.
class SchemeRunner {
  public:
    SchemeRunner(Stream& stream, const Setup& setup, const Rules& rules, const UserSchemes& user_schemes, int scheme,
                 int capacity, int slots);

    /// Queues the kernel, if the scheme has one.
    void start(const MarketStore& markets, int count);

    /// After the stream's `wait`.
    [[nodiscard]] Outcome outcome(MarketStore& markets, int index);

    /// Runs one trial again on the host. False if a search passed its node limit.
    bool replay(MarketStore& markets, int index, Watcher& watcher);

  private:
    struct Host;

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
    HostMatcher matcher_;
};

/// Trials that a CPU's team takes together.
inline constexpr int cpu_group_size = 16;

}  // namespace skybid::bargaining
