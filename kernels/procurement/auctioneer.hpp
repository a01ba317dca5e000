#pragma once

#include "kernels/procurement/greedy_auction.hpp"
#include "kernels/procurement/truthful_auction.hpp"

namespace skybid::procurement {

/// Clears a round by any built-in scheme that needs no solver. It takes one lane.
class Auctioneer {
  public:
    SKYBID_HD Auctioneer(Scratch& s, RoundSizes sizes)
        : wins_(s.take<Win>(sizes.uavs)), greedy_(s, sizes), truthful_(s, sizes) {}

    /// Valid until the next call.
    template <class Team>
    [[nodiscard]] SKYBID_HD std::span<const Win> clear(Team& team, Method method, const Round& round) const {
        return {wins_, wins_ + (method == Method::truthful ? truthful_.clear(round, wins_)
                                                           : greedy_.clear(team, method, round, wins_))};
    }

  private:
    Win* wins_;
    GreedyAuction greedy_;
    TruthfulAuction truthful_;
};

}  // namespace skybid::procurement
