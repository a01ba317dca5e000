#pragma once

#include "host/engine/skeleton.hpp"
#include "host/models/bargaining/scoring.hpp"

namespace skybid::bargaining {

/// Audits, outcomes and pictures each watch a `replay` of the open community.
class Clearing {
  public:
    Clearing(const Context& its_context, const Store& store)
        : context(its_context), store_(store), runner_(context, store) {}

    void open(int index) { index_ = index; }

    [[nodiscard]] Community community() const { return store_.community(index_); }

    /// False if a search passed its node limit.
    bool replay(int slot, Watcher& watcher) { return runner_.replay(slot, index_, watcher); }

    const Context& context;

  private:
    const Store& store_;
    HostRunner runner_;
    int index_ = 0;
};

using ModelParts = Parts<Context, Sizes, Store, Clearing, Scoring>;

}  // namespace skybid::bargaining
