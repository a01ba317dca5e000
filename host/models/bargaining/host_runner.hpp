#pragma once

#include "host/models/bargaining/runner.hpp"

namespace skybid::bargaining {

/// Runs a few trials under any scheme on this core, with the kernel's own code. An infeasible outcome of a user's
/// scheme throws.
class HostRunner final : private Decider {
  public:
    HostRunner(const Context& context, const Store& store);

    /// Of up to `cpu_group_size` communities. `rows` are the whole batch's.
    void measure(int slot, int first, int count, Rows rows);

    /// False if a search passed its node limit.
    bool replay(int slot, int community, Watcher& watcher);

  private:
    const Runner& run(int slot, int first, int count, Watcher* watcher);
    void decide(int community, const Auction& auction, int slot) override;
    void decide_by_user(const Auction& auction, int slot);

    const Context& context_;
    const Store& store_;
    std::unique_ptr<Stream> stream_;
    std::vector<std::unique_ptr<Runner>> runners_;  ///< For each slot that has run.
    const SchemeEntry* running_ = nullptr;
    int first_ = 0;
    std::vector<Option> options_;
    std::vector<Vacancy> vacancies_;
};

}  // namespace skybid::bargaining
