#pragma once

#include "kernels/core/workspace.hpp"
#include "kernels/mission_planning/steer.hpp"

namespace skybid::mission_planning {

/// Makes all the plans of a batch by kernels, in rounds. In each, every search of the pool takes the step that it
/// needs, beside others of its size.
class BatchPlanner {
  public:
    BatchPlanner(Stream& stream, const SearchRules& rules, int most_devices);

    /// Plans those whose prospects are open. It returns when it has queued the last kernel.
    void plan(const PlanList& plans);

    /// Whether every mission fits this stream's workspace. If not, those that do not stay open.
    [[nodiscard]] bool fits_all() const { return room_.slots == rules_.physics.max_slots; }

    /// What one on the CPU may need.
    [[nodiscard]] static double host_bytes(Room room);

  private:
    [[nodiscard]] Pool lay_out_pool(i64 plans);

    /// Sorts the searches, and queues their steps. Returns how many have one to take.
    int take_steps(const Pool& pool);

    Stream& stream_;
    SearchRules rules_;
    Room room_;
    Workspace memory_;
};

}  // namespace skybid::mission_planning
