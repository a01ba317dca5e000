#pragma once

#include <bit>
#include <vector>

#include "host/base/numbers.hpp"
#include "kernels/double_auction/market.hpp"
#include "kernels/physics/geometry.hpp"
#include "skybid/double_auction.hpp"

namespace skybid::double_auction {

/// One community's bids and asks, sorted by the kernels, as clearing reads them.
struct Book {
    int uav_count;
    int server_count;
    int task_types;
    Players uavs;
    Players servers;
    const float* bids;
    const u16* bidder_lists;
    const u16* ask_order;

    [[nodiscard]] float bid(int uav, int server) const { return bids[uav * server_count + server]; }
    [[nodiscard]] float ask(int server) const { return servers.price[server]; }

    /// All UAVs by falling bid at this server.
    [[nodiscard]] const u16* bidders(int server) const { return row(bidder_lists, server, uavs.capacity); }

    [[nodiscard]] Vec2 uav_position(int uav) const { return {uavs.x_m[uav], uavs.y_m[uav]}; }
    [[nodiscard]] Vec2 server_position(int server) const { return {servers.x_m[server], servers.y_m[server]}; }
};

using Trades = std::vector<Trade>;

inline u32 type_bit(int type) { return 1U << static_cast<u32>(type); }

template <class Visit>
void for_each_type(u32 types, Visit visit) {
    for (; types != 0; types &= types - 1) {
        visit(std::countr_zero(types));
    }
}

/// A trade that splits its gain evenly.
inline Trade split_gain(const Book& book, int buyer, int seller, int type) {
    const double price = (static_cast<double>(book.bid(buyer, seller)) + book.ask(seller)) / 2;
    return {buyer, seller, type, price, price};
}

}  // namespace skybid::double_auction
