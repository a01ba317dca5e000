#pragma once

#include "host/models/procurement/model.hpp"
#include "host/models/procurement/programme.hpp"
#include "kernels/core/host_scratch.hpp"

namespace skybid::procurement {

using Wins = std::vector<Win>;

/// Clears one round on the host under any scheme, with workspaces that last from one to the next.
class SlotAuction {
  public:
    /// Under a built-in scheme. Valid until the next call; null if the optimum was not proven.
    [[nodiscard]] const Wins* clear(const SchemeEntry& scheme, const Round& round, const StopFlag* stop = nullptr);

    /// Likewise for the awards of a user's scheme. Infeasible ones throw.
    [[nodiscard]] const Wins& accept(const SchemeInfo& scheme, const Round& round, std::span<const Award> awards);

  private:
    [[nodiscard]] bool clear_optimally(const Round& round, const StopFlag* stop);
    void clear_without_xor(const Round& round);

    Wins wins_;
    HostScratch scratch_;
    Programme programme_;
    std::vector<int> valid_lots_;
    std::vector<char> hired_;
    std::vector<u64> waiting_;
};

}  // namespace skybid::procurement
