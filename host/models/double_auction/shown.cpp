#include "host/models/double_auction/shown.hpp"

namespace skybid::double_auction {

Market Shown::show(const Book& book) {
    uavs_.resize(book.uav_count);
    servers_.resize(book.server_count);
    for (int v = 0; v < book.uav_count; ++v) {
        uavs_[v] = {book.uavs.x_m[v], book.uavs.y_m[v], book.uavs.types[v]};
    }
    for (int e = 0; e < book.server_count; ++e) {
        servers_[e] = {book.servers.x_m[e], book.servers.y_m[e], book.servers.types[e], book.ask(e)};
    }
    return {book.task_types, uavs_, servers_, {book.bids, uavs_.size() * servers_.size()}};
}

Market Shown::show(const Book& truth, Player liar, double factor) {
    Market market = show(truth);
    if (!liar.is_buyer()) {
        servers_[liar.index].ask = static_cast<float>(factor * truth.ask(liar.index));
        return market;
    }
    false_bids_.assign(market.bids.begin(), market.bids.end());
    for (int e = 0; e < truth.server_count; ++e) {
        false_bids_[liar.index * truth.server_count + e] = static_cast<float>(factor * truth.bid(liar.index, e));
    }
    market.bids = false_bids_;
    return market;
}

}  // namespace skybid::double_auction
