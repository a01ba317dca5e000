#pragma once

#include "host/models/stackelberg/store.hpp"

namespace skybid::stackelberg {

/// Every pair's offer, with what each user would buy under it.
class OfferTable {
  public:
    /// At the prices that the search chose.
    void quote_searched(const Parameters& parameters, const Priced& priced);

    /// At the fixed charges of `rsfp`, rationed in index order.
    void quote_fixed(const Parameters& parameters, const Priced& priced, InstructionSet instructions);

    [[nodiscard]] Market market() const { return {count_of(picks_), clusters_, offers_, picks_}; }

    /// At [uav * users + place among the needs].
    [[nodiscard]] const Purchases& purchases() const { return purchases_; }

    /// Of the leader's problem, over all pairs.
    [[nodiscard]] double mean_value() const { return ratio(value_sum_, count_of(offers_)); }

  private:
    template <class Prices>
    void total_up(const Parameters& parameters, const Priced& priced, Prices prices);

    int clusters_ = 0;
    std::vector<Offer> offers_;
    std::vector<float> picks_;
    Purchases purchases_{};
    double value_sum_ = 0;
    std::vector<float> rationed_;
    std::vector<int> place_of_;
};

}  // namespace skybid::stackelberg
