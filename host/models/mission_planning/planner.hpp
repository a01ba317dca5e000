#pragma once

#include "host/models/mission_planning/parameters.hpp"
#include "kernels/core/host_scratch.hpp"
#include "kernels/core/stop_flag.hpp"

namespace skybid::mission_planning {

/// Makes one plan in full, by the kernels' own code. It keeps its workspaces.
class Planner {
  public:
    Planner(const Parameters& parameters, const StopFlag* stop) : parameters_(parameters), stop_(stop) {}

    /// Null if the pair has no plan. Valid until the next call.
    [[nodiscard]] const Plan* plan(const Uav& uav, const Area& area, Variant variant);

  private:
    const Parameters& parameters_;
    const StopFlag* stop_;
    HostScratch seat_;
    std::vector<std::byte> scratch_;
    std::vector<double> queues_;
    Plan plan_;
};

}  // namespace skybid::mission_planning
