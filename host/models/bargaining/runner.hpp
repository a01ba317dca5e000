#pragma once

#include "host/models/bargaining/store.hpp"
#include "kernels/bargaining/run.hpp"
#include "kernels/core/workspace.hpp"

namespace skybid::bargaining {

/// Trials that a CPU's team takes together.
inline constexpr int cpu_group_size = 16;

/// Runs trials under several schemes at once, and keeps their results.
class Runner {
  public:
    /// `slots` are those of the schemes, which are built in.
    Runner(const Context& context, const Store& store, Stream& stream, int capacity, std::span<const int> slots);

    /// Queues all slots of these communities, which must be in the stream's memory.
    void run(const Community& markets, int count, HostPart host = {});

    /// Queues the scoring of the last run, on its stream or, after `results` are downloaded, on a CPU's.
    void score(Stream& stream, int count, Rows rows) const;

    [[nodiscard]] const Arrays<Results>& results() const { return results_; }

  private:
    const Context& context_;
    const Store& store_;
    Arrays<Results> results_;
    Workspace states_;
    std::array<Rule, built_in_rules> rule_of_{};
    std::array<int, built_in_rules> slot_of_{};
};

}  // namespace skybid::bargaining
