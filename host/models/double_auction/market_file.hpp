#pragma once

#include "host/data/position.hpp"
#include "host/models/double_auction/communities.hpp"

namespace skybid::double_auction {

inline constexpr Interval<double> price_bounds{0, 1e12};

[[nodiscard]] GivenMarket read_market(const Field& market, const Parameters& parameters);

/// A list of task types, each once, as a mask; and back.
[[nodiscard]] u32 read_types(const Field& list, int task_types);
[[nodiscard]] Node types_node(u32 types);

enum class OwnBids { omitted, written };

[[nodiscard]] Node market_node(const Book& book, OwnBids bids, u32 consensus_seed);

/// By type, then seller.
[[nodiscard]] Trades in_listed_order(Trades trades);
[[nodiscard]] Node trades_node(const Trades& trades);

}  // namespace skybid::double_auction
