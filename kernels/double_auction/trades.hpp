#pragma once

#include "kernels/core/scratch.hpp"
#include "kernels/double_auction/book.hpp"
#include "skybid/double_auction.hpp"

namespace skybid::double_auction {

/// A scheme's trades. One lane at a time may change it.
class TradeList {
  public:
    SKYBID_HD TradeList(Scratch& s, const Sizes& sizes)
        : trades_(s.take<Trade>(i64{min(sizes.uav_capacity, sizes.servers)} * sizes.task_types)),
          count_(s.take<int>(1)) {}

    SKYBID_HD void add(const Trade& trade) const { trades_[(*count_)++] = trade; }
    SKYBID_HD void keep_first(int count) const { *count_ = count; }

    [[nodiscard]] SKYBID_HD std::span<const Trade> all() const { return {trades_, static_cast<std::size_t>(*count_)}; }

  private:
    Trade* trades_;
    int* count_;
};

/// A trade that splits its gain evenly.
SKYBID_HD inline Trade split_gain(const Book& book, int buyer, int seller, int type) {
    const double price = (static_cast<double>(book.bid(buyer, seller)) + book.ask(seller)) / 2;
    return {buyer, seller, type, price, price};
}

}  // namespace skybid::double_auction
