#pragma once

#include "host/models/stackelberg/model.hpp"
#include "kernels/stackelberg/community.hpp"

namespace skybid::stackelberg {

/// What a user's view of one market points to.
class Shown {
  public:
    [[nodiscard]] full::Market show(const Priced& priced, const Market& offers);

  private:
    std::vector<Offer> offers_;
    std::vector<float> picks_;
    std::vector<full::Seller> sellers_;
    std::vector<full::Buyer> buyers_;
};

}  // namespace skybid::stackelberg
