#include "host/models/double_auction/tim.hpp"

#include <algorithm>

namespace skybid::double_auction {
namespace {

/// Of all asks but the one at this place in ask order.
double median_of_others(const Book& book, int own_place) {
    const int others = book.server_count - 1;
    const auto other = [&](int place) {
        return static_cast<double>(book.ask(book.ask_order[place < own_place ? place : place + 1]));
    };
    return others == 0 ? 0 : (other((others - 1) / 2) + other(others / 2)) / 2;
}

}  // namespace

void Tim::clear(const Book& book, Trades& trades) {
    kept_.assign(book.uav_count, {none, none, 0, 0, 0});
    for (int place = 0; place < book.server_count; ++place) {
        const int seller = book.ask_order[place];
        const u16* const end = book.bidders(seller) + book.uav_count;
        const auto next_sharing = [&](const u16* from) {
            return std::find_if(from, end,
                                [&](int v) { return (book.uavs.types[v] & book.servers.types[seller]) != 0; });
        };
        const u16* const leader = next_sharing(book.bidders(seller));
        if (leader == end) {
            continue;
        }
        const u16* const second = next_sharing(leader + 1);
        const double bid = book.bid(*leader, seller);
        const double price = max<double>(median_of_others(book, place), second == end ? 0 : book.bid(*second, seller));
        if (bid <= 0 || bid < price || book.ask(seller) > price) {
            continue;
        }
        Trade& kept = kept_[*leader];
        const double held = kept.seller == none ? -1 : book.bid(*leader, kept.seller) - kept.payment;
        if (bid - price > held || (bid - price == held && seller < kept.seller)) {
            kept = {*leader, seller, std::countr_zero(book.uavs.types[*leader] & book.servers.types[seller]), price,
                    price};
        }
    }
    std::copy_if(kept_.begin(), kept_.end(), std::back_inserter(trades),
                 [](const Trade& trade) { return trade.seller != none; });
}

}  // namespace skybid::double_auction
