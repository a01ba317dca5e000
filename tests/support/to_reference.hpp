#pragma once

#include "host/base/node.hpp"
#include "host/base/text.hpp"
#include "tests/reference/bargaining.hpp"
#include "tests/reference/double_auction.hpp"
#include "tests/reference/mission_planning.hpp"
#include "tests/reference/procurement.hpp"
#include "tests/reference/stackelberg.hpp"

/// Market files, as the reference takes them.
namespace skybid::test {

template <class Parameters, class Market>
struct Given {
    Parameters parameters;
    Market market;
};

Given<reference::double_auction::Parameters, reference::double_auction::Market> to_double_auction(const Node& file);
Given<reference::stackelberg::Parameters, reference::stackelberg::Market> to_stackelberg(const Node& file);
Given<reference::procurement::Parameters, reference::procurement::Market> to_procurement(const Node& file);

/// For any model's file, and each of these schemes.
std::vector<std::vector<double>> solve_by_reference(const Node& file, const Names& schemes);

}  // namespace skybid::test
