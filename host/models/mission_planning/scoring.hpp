#pragma once

#include "host/engine/sheet.hpp"
#include "host/models/mission_planning/batch_planner.hpp"
#include "host/models/mission_planning/store.hpp"

namespace skybid::mission_planning {

/// Plans, matches and measures by kernels. It leaves to the host the schemes whose plans only the host can make.
class Scoring {
  public:
    Scoring(const Context& context, const Store& store, const Sheet& sheet);

    void start(int count);
    void finish(int count);
    [[nodiscard]] bool leaves_some() const { return method_count_ < context_.scheme_count(); }

  private:
    void clear(int count);
    void plan_the_rest_on_host(PlanList plans);

    const Context& context_;
    const Store& store_;
    const Sheet& sheet_;
    BatchPlanner planner_;
    BatchPlanner host_planner_;
    PlanList plans_;
    MatchFleets matching_;
    int method_count_ = 0;
};

}  // namespace skybid::mission_planning
