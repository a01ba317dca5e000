#pragma once

#include "host/models/double_auction/book.hpp"

namespace skybid::double_auction {

/// Jin et al.'s truthful incentive mechanism: at most one task for each UAV and each server.
class Tim {
  public:
    void clear(const Book& book, Trades& trades);

  private:
    std::vector<Trade> kept_;  ///< Each UAV's best offer so far.
};

}  // namespace skybid::double_auction
