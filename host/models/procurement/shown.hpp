#pragma once

#include "host/engine/showing.hpp"
#include "host/models/procurement/model.hpp"

namespace skybid::procurement {

/// What a user's view of one round points to.
class Shown {
  public:
    [[nodiscard]] Market show(const Round& round);

  private:
    std::vector<Bidder> uavs_;
    std::vector<Bid> bids_;
    std::vector<int> members_;  ///< Of one bid after another.
};

}  // namespace skybid::procurement
