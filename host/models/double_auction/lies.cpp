#include "host/models/double_auction/lies.hpp"

#include <algorithm>

#include "kernels/core/sort_key.hpp"

namespace skybid::double_auction {
namespace {

/// Restores the order of a list in which only `moved` has a new key.
template <class Key>
void reinsert(u16* list, int count, int moved, Key key) {
    auto place = static_cast<int>(std::find(list, list + count, moved) - list);
    const u64 own = key(moved);
    for (; place > 0 && own < key(list[place - 1]); --place) {
        list[place] = list[place - 1];
    }
    for (; place + 1 < count && key(list[place + 1]) < own; ++place) {
        list[place] = list[place + 1];
    }
    list[place] = static_cast<u16>(moved);
}

}  // namespace

double Player::utility(const Book& truth, const Trades& trades) const {
    double sum = 0;
    for (const Trade& trade : trades) {
        if ((is_buyer() ? trade.buyer : trade.seller) == index) {
            sum += is_buyer() ? truth.bid(index, trade.seller) - trade.payment : trade.receipt - truth.ask(index);
        }
    }
    return sum;
}

LyingBook::LyingBook(const Book& truth)
    : truth_(truth),
      book_(truth),
      bids_(truth.bids, row(truth.bids, truth.uav_count, truth.server_count)),
      bidder_lists_(truth.bidder_lists, truth.bidders(truth.server_count)),
      asks_(truth.servers.price, truth.servers.price + truth.server_count),
      ask_order_(truth.ask_order, truth.ask_order + truth.server_count) {
    book_.bids = bids_.data();
    book_.bidder_lists = bidder_lists_.data();
    book_.servers.price = asks_.data();
    book_.ask_order = ask_order_.data();
}

const Book& LyingBook::scale(Player liar, double factor) {
    if (!liar.is_buyer()) {
        asks_[liar.index] = static_cast<float>(factor * truth_.ask(liar.index));
        reinsert(ask_order_.data(), book_.server_count, liar.index, [&](int e) { return rising_key(asks_[e], e); });
        return book_;
    }
    for (int e = 0; e < book_.server_count; ++e) {
        bids_[liar.index * book_.server_count + e] = static_cast<float>(factor * truth_.bid(liar.index, e));
        reinsert(row(bidder_lists_.data(), e, book_.uavs.capacity), book_.uav_count, liar.index,
                 [&](int v) { return falling_key(book_.bid(v, e), v); });
    }
    return book_;
}

}  // namespace skybid::double_auction
