#pragma once

#include "kernels/core/sort_key.hpp"
#include "kernels/double_auction/market.hpp"
#include "kernels/physics/links.hpp"

namespace skybid::double_auction {

SKYBID_HD inline u32 type_bit(int type) { return 1U << static_cast<u32>(type); }

template <class Visit>
SKYBID_HD void for_each_type(u32 types, Visit visit) {
    for (; types != 0; types &= types - 1) {
        visit(lowest_bit(types));
    }
}

/// One community's bids and asks, sorted, as clearing reads them.
struct Book {
    int uav_count;
    int server_count;
    int task_types;
    Players uavs;
    Players servers;
    const float* bids;
    const u16* bidder_lists;
    const u16* ask_order;

    [[nodiscard]] SKYBID_HD float bid(int uav, int server) const { return bids[uav * server_count + server]; }
    [[nodiscard]] SKYBID_HD float ask(int server) const { return servers.price[server]; }

    /// Whether a server comes before the one at this place in ask order.
    [[nodiscard]] SKYBID_HD bool asks_before(int server, int place) const {
        return rising_key(ask(server), server) < rising_key(ask(ask_order[place]), ask_order[place]);
    }

    /// All UAVs by falling bid at this server.
    [[nodiscard]] SKYBID_HD const u16* bidders(int server) const { return row(bidder_lists, server, uavs.capacity); }

    [[nodiscard]] SKYBID_HD Vec2 uav_position(int uav) const { return {uavs.x_m[uav], uavs.y_m[uav]}; }
    [[nodiscard]] SKYBID_HD Vec2 server_position(int server) const {
        return {servers.x_m[server], servers.y_m[server]};
    }
};

/// Which of the servers at which it leads a buyer takes: as the paper's prose says, or as line 14 of Algorithm 2 does.
enum class SellerChoice { best_gain, highest_losing_bid };

struct Sizes {
    int uav_capacity;
    int servers;
    int task_types;
    bool has_own_bids = false;  ///< The user's order book, in place of the satisfaction step.
    bool inflates = false;
    bool assigns = false;  ///< A scheme needs the tables of an assignment, which are large.
    SellerChoice seller_choice = SellerChoice::best_gain;
    LinkChances chances{};

    [[nodiscard]] SKYBID_HD i64 links() const { return i64{uav_capacity} * servers; }
};

/// Bids at [uav * servers + server], and each server's bidders by falling bid.
struct BidTable {
    float* bids;
    u16* bidders;
};

/// A view of one community and those that follow it, with what the kernels make of them.
struct Community {
    Sizes sizes;
    Markets players{sizes.task_types, nullptr, {sizes.uav_capacity}, {sizes.servers}};
    u16* ask_order = nullptr;
    BidTable truth{};
    BidTable inflated{};
    LinkDraws draws{sizes.chances, sizes.links()};

    template <class Visit>
    void arrays(Visit visit) {
        visit(players.uav_counts, 1);
        players.uavs.arrays(visit);
        players.servers.arrays(visit);
        visit(players.consensus_seeds, 1);
        visit(ask_order, sizes.servers);
        visit(truth.bids, sizes.links());
        visit(truth.bidders, sizes.links());
        visit(inflated.bids, sizes.inflates ? sizes.links() : 0);
        visit(inflated.bidders, sizes.inflates ? sizes.links() : 0);
        draws.arrays(visit);
    }

    [[nodiscard]] SKYBID_HD Book book(BidTable table, int index = 0) const {
        return {players.uav_counts[index],
                sizes.servers,
                sizes.task_types,
                players.uavs[index],
                players.servers[index],
                row(table.bids, index, sizes.links()),
                row(table.bidders, index, sizes.links()),
                row(ask_order, index, sizes.servers)};
    }
};

}  // namespace skybid::double_auction
