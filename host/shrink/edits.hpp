#pragma once

#include <functional>

#include "host/base/node.hpp"
#include "host/base/text.hpp"
#include "host/engine/market_list.hpp"

/// Makes a market that breaks a promise small enough to check by hand.
namespace skybid::shrink {

/// The paths without * that a path stands for in this market. They name a list's items by their places.
[[nodiscard]] Names expand(const Node& market, const std::string& path);

/// The items of the list at a path without *, or the number there; 0 if there is neither.
[[nodiscard]] int count_at(const Node& market, const std::string& path);

/// `path` is one of those of `list`, and `places` rise.
[[nodiscard]] Node without_items(Node market, const MarketList& list, const std::string& path,
                                 const std::vector<int>& places);

/// The paths of the market's numbers, with * for every place, each once.
[[nodiscard]] Names number_paths(const Node& market);

/// Numbers of the type integer stay as they are.
[[nodiscard]] Node rounded(const Node& market, const std::string& path, int digits);

/// `path` ends in a key.
[[nodiscard]] Node without_key(const Node& market, const std::string& path);

[[nodiscard]] i64 count_numbers(const Node& market);

}  // namespace skybid::shrink
