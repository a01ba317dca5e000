#pragma once

#include "host/engine/context.hpp"
#include "host/models/double_auction/parameters.hpp"
#include "kernels/double_auction/auctioneer.hpp"

namespace skybid::double_auction {

class Clearing;

struct Rule {
    Method method = Method::count;
    bool inflates = false;        ///< It runs on bids above the true values.
    bool one_trade_each = false;  ///< For each UAV and each server.
    bool assigns = false;
};

using Trades = std::vector<Trade>;

using SchemeEntry = SchemeEntryOf<Rule, Market, Trades>;

using Context = ContextOf<Parameters, SchemeEntry>;

[[nodiscard]] std::shared_ptr<const Model> make_model(const UserSchemes& user_schemes);

[[nodiscard]] std::vector<SchemeEntry> declared_schemes();
[[nodiscard]] std::vector<SchemeEntry> with_users_schemes(std::vector<SchemeEntry> table, const UserSchemes& added);
[[nodiscard]] std::vector<Quantity> declared_metrics();
[[nodiscard]] std::vector<PropertyInfo> declared_properties();

void measure(Clearing& clearing, Row row);
void audit(Clearing& clearing, Findings& findings);
[[nodiscard]] Node outcome(Clearing& clearing, int slot);
[[nodiscard]] std::vector<Plot> pictures(Clearing& clearing, int slot);

/// UAVs sign bids and a ballot, servers an ask; the elected servers vote on each block.
[[nodiscard]] std::shared_ptr<ledger::Contract> make_contract(const Context& context);

}  // namespace skybid::double_auction
