#pragma once

#include "host/models/procurement/model.hpp"
#include "host/models/procurement/programme.hpp"
#include "kernels/core/host_scratch.hpp"

namespace skybid::procurement {

using Wins = std::vector<Win>;

/// Clears one round on the host under any scheme, with workspaces that last from one to the next.
class SlotAuction {
  public:
    /// Valid until the next call; null if the optimum was not proven. An infeasible outcome of a user's scheme throws.
    [[nodiscard]] const Wins* clear(const SchemeEntry& scheme, const Round& round, const StopFlag* stop = nullptr);

  private:
    [[nodiscard]] bool clear_optimally(const Round& round, const StopFlag* stop);
    void clear_by_user(const SchemeEntry& scheme, const Round& round);

    Wins wins_;
    HostScratch scratch_;
    Programme programme_;
};

}  // namespace skybid::procurement
