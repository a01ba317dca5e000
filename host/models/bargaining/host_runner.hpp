#pragma once

#include "host/models/bargaining/stepper.hpp"

namespace skybid::bargaining {

/// Runs some trials under any scheme on this core, with the kernel's own code. An infeasible outcome of a user's
/// scheme throws.
class HostRunner {
  public:
    HostRunner(const Context& context, const Store& store);

    [[nodiscard]] static int group_size(const SchemeEntry& scheme) { return max(cpu_group_size, scheme.info.batch); }

    /// Of up to `group_size` communities. `rows` are the whole batch's.
    void measure(int slot, int first, int count, Rows rows);

    /// False if a search passed its node limit.
    bool replay(int slot, int community, Watcher& watcher);

  private:
    const Runner& run_built_in(int slot, int first, int count, Watcher* watcher);
    void run_by_user(const SchemeEntry& scheme, int first, int count, Watcher* watcher);

    const Context& context_;
    const Store& store_;
    std::unique_ptr<Stream> stream_;
    std::vector<std::unique_ptr<Runner>> runners_;  ///< For each slot that has run.
    Stepper stepper_;
};

}  // namespace skybid::bargaining
