#pragma once

#include "host/engine/fields.hpp"
#include "host/models/double_auction/book.hpp"
#include "host/models/double_auction/model.hpp"

namespace skybid::double_auction {

inline constexpr Interval<double> price_bounds{0, 1e12};

struct Sizes {
    int uav_capacity;
    int servers;
    int task_types;
    bool has_own_bids = false;  ///< The user's order book, in place of the satisfaction step.
    bool inflates = false;

    [[nodiscard]] i64 links() const { return i64{uav_capacity} * servers; }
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
    }

    [[nodiscard]] Book book(BidTable table) const {
        return {*players.uav_counts, sizes.servers, sizes.task_types, players.uavs,
                players.servers,     table.bids,    table.bidders,    ask_order};
    }
};

[[nodiscard]] Sizes drawn_sizes(const Context& context);
[[nodiscard]] Sizes given_sizes(const Context& context, const Node& market);
void declare_fields(Fields& fields, Community community);

/// A list of task types, each once, as a mask; and back.
[[nodiscard]] u32 read_types(const Field& list, int task_types);
[[nodiscard]] Node types_node(u32 types);

}  // namespace skybid::double_auction
