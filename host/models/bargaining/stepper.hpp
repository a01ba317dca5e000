#pragma once

#include "host/engine/showing.hpp"
#include "host/models/bargaining/runner.hpp"
#include "host/models/bargaining/shown.hpp"

namespace skybid::bargaining {

/// Trials on this core that stop in every slot, for a decision from outside.
class Stepper {
  public:
    Stepper(const Context& context, const Store& store, Stream& stream)
        : context_(context), store_(store), stream_(stream), states_(stream) {}

    /// For these communities of the store.
    void start(int first, int count, Watcher* watcher = nullptr);

    /// Negotiates in the next slot, and shows what comes of it.
    Showing<SchemeEntry, Shown>& open(int slot, Listing listing = Listing::all_tasks);

    /// Ends that slot. An infeasible decision throws.
    void settle(const SchemeInfo& scheme, std::span<const full::Decision> decisions);

    /// In the slot that has ended.
    [[nodiscard]] SlotSums gained(int index) const { return trials_[index]->gained; }

    /// After the last.
    void score(int slot_in_row, Rows rows);

  private:
    const Context& context_;
    const Store& store_;
    Stream& stream_;
    Workspace states_;
    RunTrials run_{};
    std::vector<Trial*> trials_;
    std::vector<Totals> totals_;
    std::vector<SlotSums> slot_sums_;
    Showing<SchemeEntry, Shown> showing_;
};

}  // namespace skybid::bargaining
