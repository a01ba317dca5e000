#pragma once

#include "host/models/double_auction/lies.hpp"
#include "host/models/double_auction/model.hpp"

namespace skybid::double_auction {

/// What a user's view of one market points to.
class Shown {
  public:
    [[nodiscard]] Market show(const Book& book);

    /// With one player's bids or ask scaled.
    [[nodiscard]] Market show(const Book& truth, Player liar, double factor);

  private:
    std::vector<Uav> uavs_;
    std::vector<Server> servers_;
    std::vector<float> false_bids_;
};

}  // namespace skybid::double_auction
