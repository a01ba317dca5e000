#pragma once

#include "host/models/bargaining/market_store.hpp"

namespace skybid::bargaining {

[[nodiscard]] GivenMarket read_market(const Field& market);
[[nodiscard]] Node market_node(const Community& market);

}  // namespace skybid::bargaining
