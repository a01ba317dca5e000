#pragma once

#include "host/models/stackelberg/settlement.hpp"

namespace skybid::stackelberg {

[[nodiscard]] Community read_market(const Field& market);
[[nodiscard]] Node market_node(const Community& community);

/// The pairs, and the trades by UAV and then user.
[[nodiscard]] Node outcome_node(Settlement settlement);

}  // namespace skybid::stackelberg
