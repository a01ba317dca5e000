#pragma once

#include "host/ledger/contract.hpp"
#include "host/models/double_auction/schemes.hpp"

namespace skybid::double_auction {

/// UAVs sign bids and a ballot, servers an ask; the elected servers vote on each block.
[[nodiscard]] std::shared_ptr<ledger::Contract> make_contract(const Setup& setup, const UserSchemes& user_schemes);

}  // namespace skybid::double_auction
