#pragma once

#include <optional>

#include "kernels/bargaining/auction.hpp"

namespace skybid::bargaining {

/// Whether some fitting assignment raises the utility of every task that has a deal. Empty past the node limit.
[[nodiscard]] std::optional<bool> all_can_gain(const Auction& auction, int node_limit);

}  // namespace skybid::bargaining
