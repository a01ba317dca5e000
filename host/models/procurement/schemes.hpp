#pragma once

#include "host/engine/skeleton.hpp"
#include "host/models/procurement/scoring.hpp"

namespace skybid::procurement {

/// Audits, outcomes and pictures each `replay` the open community in their own way.
class Clearing {
  public:
    Clearing(const Context& its_context, const Store& store) : context(its_context), store_(store) {}

    void open(int index) { index_ = index; }

    [[nodiscard]] Community community() const { return store_.community(index_); }
    [[nodiscard]] int index() const { return index_; }
    [[nodiscard]] bool is_bound(int slot) const {
        return context.scheme(slot).rule.is_bound(store_.for_kernels().slots);
    }

    const Context& context;

  private:
    const Store& store_;
    int index_ = 0;
};

using ModelParts = Parts<Context, Sizes, Store, Clearing, Scoring>;

}  // namespace skybid::procurement
