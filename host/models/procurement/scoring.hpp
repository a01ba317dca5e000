#pragma once

#include "host/engine/sheet.hpp"
#include "host/models/procurement/simulation.hpp"
#include "host/models/procurement/store.hpp"
#include "kernels/procurement/clear.hpp"

namespace skybid::procurement {

/// Takes a batch through all its slots in lock-step, with one catalogue for all schemes. Unless the host clears some
/// scheme, all slots are queued at once.
class Scoring {
  public:
    Scoring(const Context& context, const Store& store, Sheet& sheet);

    void start(int count);
    void finish(int count);
    [[nodiscard]] static bool leaves_some() { return false; }

  private:
    [[nodiscard]] bool visits_host() const { return watched_ || !sheet_.is_on_device(); }
    void clear_built_in(int slot, int count);
    void queue_all_slots(int count);
    void run_with_host(int count);
    void record(const Cleared& cleared, Row row);

    const Context& context_;
    const Store& store_;
    Sheet& sheet_;
    Casa casa_;
    ClearSlot kernel_{};
    std::unique_ptr<FleetStore> built_in_;
    std::unique_ptr<WatchedFleets> watched_;  ///< Of users' schemes and `optimal`,
    std::vector<int> watched_slots_;          ///< which have these slots.
    std::vector<Programme> bounds_;           ///< For each community, if `optimal` is a bound.
};

}  // namespace skybid::procurement
