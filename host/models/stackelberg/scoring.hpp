#pragma once

#include "host/engine/sheet.hpp"
#include "host/models/stackelberg/store.hpp"
#include "kernels/stackelberg/clear.hpp"

namespace skybid::stackelberg {

/// Measures the built-in schemes. It leaves users' schemes and consensus to the host.
class Scoring {
  public:
    Scoring(const Context& context, const Store& store, const Sheet& sheet);

    void start(int count);
    void finish(int count);
    [[nodiscard]] bool leaves_some() const {
        return context_.has_users_scheme() || context_.parameters.consensus.nodes.enabled;
    }

  private:
    void clear(int count);

    const Context& context_;
    const Store& store_;
    const Sheet& sheet_;
    ClearMarkets kernel_;
};

}  // namespace skybid::stackelberg
