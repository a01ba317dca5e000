#pragma once

#include "host/engine/model.hpp"
#include "host/models/double_auction/book.hpp"

namespace skybid::double_auction {

[[nodiscard]] std::vector<Quantity> declared_metrics();

/// Scores trades at the true values and costs of one market.
class Scorer {
  public:
    Scorer(const Book& book, double completion_weight);

    void score(const Trades& trades, Row& row, int slot) const;

  private:
    const Book& book_;
    double completion_weight_;
    int tasks_ = 0;
    int idle_apps_ = 0;
};

}  // namespace skybid::double_auction
