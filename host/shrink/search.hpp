#pragma once

#include "host/shrink/edits.hpp"

namespace skybid::shrink {

/// Drops what the lists hold and rounds numbers, for as long as is_broken(market) stays true. The number of tries, and
/// the numbers that they hold in all, are limited, so that the result is the same on every machine.
[[nodiscard]] Node smallest(Node market, const std::vector<MarketList>& lists,
                            const std::function<bool(const Node&)>& is_broken);

}  // namespace skybid::shrink
