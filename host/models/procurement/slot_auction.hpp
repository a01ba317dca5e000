#pragma once

#include "host/models/procurement/greedy_auction.hpp"
#include "host/models/procurement/model.hpp"
#include "host/models/procurement/programme.hpp"
#include "host/models/procurement/truthful_auction.hpp"

namespace skybid::procurement {

/// Clears one round under any scheme, with workspaces that last from one to the next.
class SlotAuction {
  public:
    explicit SlotAuction(const StopFlag* stop) : stop_(stop) {}

    /// Valid until the next call; null if the optimum was not proven. An infeasible outcome of a user's scheme throws.
    [[nodiscard]] const Wins* clear(const SchemeEntry& scheme, const Round& round);

  private:
    friend std::vector<SchemeEntry> declared_schemes();

    void clear_optimally(const Round& round);
    void clear_by_user(const SchemeEntry& scheme, const Round& round);

    const StopFlag* stop_;
    Wins wins_;
    bool proven_ = true;
    GreedyAuction greedy_;
    TruthfulAuction truthful_;
    Programme programme_;
};

}  // namespace skybid::procurement
