#pragma once

#include "host/engine/schemes.hpp"
#include "host/models/procurement/greedy_auction.hpp"
#include "host/models/procurement/programme.hpp"
#include "host/models/procurement/truthful_auction.hpp"

namespace skybid::procurement {

using UserSchemes = std::vector<Declared<Scheme>>;

/// Clears one round under any scheme, with workspaces that last from one to the next.
class Auctioneer {
  public:
    Auctioneer(const UserSchemes& user_schemes, const StopFlag* stop) : user_schemes_(user_schemes), stop_(stop) {}

    [[nodiscard]] static std::vector<SchemeInfo> describe(const UserSchemes& user_schemes);
    [[nodiscard]] static int ptero();
    [[nodiscard]] static int optimal();
    [[nodiscard]] static bool pays(int scheme);

    /// Valid until the next call; null if the optimum was not proven. An infeasible outcome of a user's scheme throws.
    [[nodiscard]] const Wins* clear(int scheme, const Round& round);

  private:
    using Rule = void (*)(Auctioneer&, const Round&);
    static const std::vector<Declared<Rule>>& rules();

    void clear_optimally(const Round& round);
    void clear_by_user(const Declared<Scheme>& scheme, const Round& round);

    const UserSchemes& user_schemes_;
    const StopFlag* stop_;
    Wins wins_;
    bool proven_ = true;
    GreedyAuction greedy_;
    TruthfulAuction truthful_;
    Programme programme_;
};

}  // namespace skybid::procurement
