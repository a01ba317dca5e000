#pragma once

#include "host/models/procurement/simulation.hpp"

namespace skybid::procurement {

[[nodiscard]] Community read_market(const Field& market);
[[nodiscard]] Node market_node(const Community& community);

/// One slot's winners, with their tasks, points and payments.
[[nodiscard]] Node winners_node(const Cleared& cleared);

}  // namespace skybid::procurement
