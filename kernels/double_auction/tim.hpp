#pragma once

#include "kernels/double_auction/trades.hpp"

namespace skybid::double_auction {

/// Jin et al.'s truthful incentive mechanism: at most one task for each UAV and each server. It takes one lane.
class Tim {
  public:
    SKYBID_HD Tim(Scratch& s, const Sizes& sizes) : kept_(s.take<Trade>(sizes.uav_capacity)) {}

    SKYBID_HD void clear(const Book& book, TradeList trades) const {
        for (int v = 0; v < book.uav_count; ++v) {
            kept_[v].seller = none;
        }
        for (int place = 0; place < book.server_count; ++place) {
            offer(book, place);
        }
        for (int v = 0; v < book.uav_count; ++v) {
            if (kept_[v].seller != none) {
                trades.add(kept_[v]);
            }
        }
    }

  private:
    /// Of all asks but the one at this place in ask order.
    SKYBID_HD static double median_of_others(const Book& book, int own_place) {
        const int others = book.server_count - 1;
        const auto other = [&](int place) {
            return static_cast<double>(book.ask(book.ask_order[place < own_place ? place : place + 1]));
        };
        return others == 0 ? 0 : (other((others - 1) / 2) + other(others / 2)) / 2;
    }

    /// The server at this place in ask order offers itself to its highest bidder with a type in common.
    SKYBID_HD void offer(const Book& book, int place) const {
        const int seller = book.ask_order[place];
        const u16* bidders = book.bidders(seller);
        const auto shared_types = [&](int buyer) { return book.uavs.types[buyer] & book.servers.types[seller]; };
        const auto next_sharing = [&](int rank) {
            while (rank < book.uav_count && shared_types(bidders[rank]) == 0) {
                ++rank;
            }
            return rank;
        };
        const int first = next_sharing(0);
        if (first == book.uav_count) {
            return;
        }
        const int leader = bidders[first];
        const int second = next_sharing(first + 1);
        const double bid = book.bid(leader, seller);
        const double price = max<double>(median_of_others(book, place),
                                         second == book.uav_count ? 0 : book.bid(bidders[second], seller));
        if (bid <= 0 || bid < price || book.ask(seller) > price) {
            return;
        }
        Trade& kept = kept_[leader];
        const double held = kept.seller == none ? -1 : book.bid(leader, kept.seller) - kept.payment;
        if (bid - price > held || (bid - price == held && seller < kept.seller)) {
            kept = {leader, seller, lowest_bit(shared_types(leader)), price, price};
        }
    }

    Trade* kept_;  ///< Each UAV's best offer so far.
};

}  // namespace skybid::double_auction
