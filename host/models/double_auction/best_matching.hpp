#pragma once

#include "host/engine/matcher.hpp"
#include "host/models/double_auction/book.hpp"

namespace skybid::double_auction {

/// The two schemes that solve an assignment problem for each type: the optimum, and our truthful auction.
class BestMatching {
  public:
    void clear_optimal(const Book& book, Trades& trades);
    void clear_truthful(const Book& book, Trades& trades);

  private:
    void gather(const Book& book, int type);

    /// For each of `sellers_`, the place of its buyer in `buyers_`, or `none`.
    template <class Reserve>
    std::span<const int> match(const Book& book, Reserve reserve);

    /// Leaves only the survivors in `buyers_` and `sellers_`, and returns their reserve price.
    float run_clocks(const Book& book);
    void find_least_prices(const Book& book, std::span<const int> buyer_of, double reserve);

    std::vector<int> buyers_;
    std::vector<int> sellers_;  ///< In ask order.
    std::vector<double> weights_;
    std::vector<float> best_bids_;
    std::vector<int> active_;
    std::vector<double> prices_;
    std::vector<double> surplus_;
    Matcher matcher_;
};

}  // namespace skybid::double_auction
