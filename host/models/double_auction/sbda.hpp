#pragma once

#include "host/models/double_auction/book.hpp"

namespace skybid::double_auction {

/// The paper's breakeven auction (Algorithm 2), and the second rounds that follow it (Algorithms 3 and 4).
class Sbda {
  public:
    const Trades& run_first_round(const Book& book);

    [[nodiscard]] const Trades& first_round() const { return trades_; }

    // Each appends to `trades`, and leaves the first round as it is.
    void add_shortest_distance(const Book& book, Trades& trades);
    void add_largest_difference(const Book& book, Trades& trades);

  private:
    /// An open seller, with its two highest open bidders above the breakeven.
    struct Lot {
        int seller;
        int leader;
        int runner_up;
        int next_place;  ///< In its list of bidders, after the runner-up.
        float top_bid;
        float price;
    };

    void clear_type(const Book& book, int type);
    void promote(const Book& book, u32 bit, Lot& lot) const;

    float breakeven_ = 0;
    std::vector<u32> open_tasks_;
    std::vector<u32> open_apps_;
    std::vector<u32> unserved_;
    std::vector<Lot> lots_;
    Trades trades_;
};

}  // namespace skybid::double_auction
