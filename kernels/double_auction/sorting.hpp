#pragma once

#include "kernels/core/scratch.hpp"
#include "kernels/core/sort_key.hpp"
#include "kernels/double_auction/market.hpp"

namespace skybid::double_auction {

/// Ask order, for up to `team_sort_limit` servers.
struct SortAsks {
    static constexpr const char* name = "sort_asks";

    Markets markets;
    u16* ask_order;

    SKYBID_HD u64* carve(Scratch& scratch) const { return scratch.take<u64>(markets.servers.capacity); }

    template <class Team>
    SKYBID_HD void operator()(Team& team, int community) const {
        const Players servers = markets.servers[community];
        u64* keys = team.scratch_for(*this);
        u16* order = row(ask_order, community, servers.capacity);
        team.for_each(servers.capacity, [&](int e) { keys[e] = rising_key(servers.price[e], e); });
        team.sort(keys, servers.capacity);
        team.for_each(servers.capacity, [&](int place) { order[place] = static_cast<u16>(index_of_key(keys[place])); });
    }
};

/// Each server's bidders by falling bid, at [server * UAV capacity + place], for up to `team_sort_limit` UAVs.
/// A bid's place is the number of bids that beat it, which all links count at once without a branch.
struct RankBids {
    static constexpr const char* name = "rank_bids";

    Markets markets;
    const float* bids;
    u16* bidders;

    struct Work {
        int* ring;  ///< The bids' bits, twice over.
        int* place;
    };

    SKYBID_HD Work carve(Scratch& scratch) const {
        return {scratch.take<int>(2 * markets.link_capacity()), scratch.take<int>(markets.link_capacity())};
    }

    template <class Team>
    SKYBID_HD void operator()(Team& team, int community) const {
        const int uavs = markets.uav_counts[community];
        const int servers = markets.servers.capacity;
        const float* bid = row(bids, community, markets.link_capacity());
        const int links = uavs * servers;
        const Work work = team.scratch_for(*this);

        // Past its end a link meets the lower UAVs, which win ties, so there they stand one higher.
        team.for_each(links, [&](int link) {
            work.ring[link] = order_of(bid[link]);
            work.ring[links + link] = order_of(bid[link]) + 1;
            work.place[link] = 0;
        });
        // The table against itself, some UAVs further on: long rows, whatever the number of servers.
        for (int gap = 1; gap < uavs; gap += 5) {
            const auto rivals = [&](int further) {
                return work.ring + (gap + further < uavs ? gap + further : 0) * servers;
            };
            count_higher(team, work, links, rivals(0), rivals(1), rivals(2), rivals(3), rivals(4));
        }
        // Scattered within scratch, so that a GPU's memory sees only whole rows.
        const int capacity = markets.uavs.capacity;
        u16* list = row(bidders, community, markets.link_capacity());
        team.for_each(capacity * servers, [&](int i) { work.ring[i] = 0; });
        team.for_each(uavs, servers, [&](int v, int e) { work.ring[e * capacity + work.place[v * servers + e]] = v; });
        team.for_each(capacity * servers, [&](int i) { list[i] = static_cast<u16>(work.ring[i]); });
    }

  private:
    /// Several rivals in a pass, to spare the loads and stores of the counts.
    template <class Team, class... Rivals>
    SKYBID_HD static void count_higher(Team& team, Work work, int links, Rivals... rivals) {
        team.for_each(links, [&](int link) { work.place[link] += ((rivals[link] > work.ring[link] ? 1 : 0) + ...); });
    }
};

/// Keys for the batch-wide sort of long ask lists.
struct AskKeys {
    static constexpr const char* name = "ask_keys";

    Markets markets;
    u64* keys;

    template <class Team>
    SKYBID_HD void operator()(Team& team, int community) const {
        const Players servers = markets.servers[community];
        u64* mine = row(keys, community, servers.capacity);
        team.for_each(servers.capacity, [&](int e) { mine[e] = rising_key(servers.price[e], e); });
    }
};

/// Keys for the batch-wide sort of long bidder lists. An item is one server of one community.
struct BidKeys {
    static constexpr const char* name = "bid_keys";

    Markets markets;
    const float* bids;
    u64* keys;

    template <class Team>
    SKYBID_HD void operator()(Team& team, int item) const {
        const int servers = markets.servers.capacity;
        const int uavs = markets.uav_counts[item / servers];
        const float* column = row(bids, item / servers, markets.link_capacity()) + item % servers;
        u64* mine = row(keys, item, markets.uavs.capacity);
        team.for_each(markets.uavs.capacity,
                      [&](int v) { mine[v] = v < uavs ? falling_key(*row(column, v, servers), v) : padding_key; });
    }
};

/// Keeps only the indices of sorted keys, a quarter of the bytes to copy. An item is one list.
struct KeysToOrder {
    static constexpr const char* name = "keys_to_order";

    int length;
    const u64* keys;
    u16* order;

    template <class Team>
    SKYBID_HD void operator()(Team& team, int item) const {
        const u64* from = row(keys, item, length);
        u16* to = row(order, item, length);
        team.for_each(length, [&](int place) { to[place] = static_cast<u16>(index_of_key(from[place])); });
    }
};

}  // namespace skybid::double_auction
