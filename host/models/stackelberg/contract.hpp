#pragma once

#include "host/ledger/contract.hpp"
#include "host/models/stackelberg/schemes.hpp"

namespace skybid::stackelberg {

/// UAVs sign their prices for each cluster, and users what they would buy from each UAV; the UAVs mine and audit each
/// block.
[[nodiscard]] std::shared_ptr<ledger::Contract> make_contract(const Setup& setup, const UserSchemes& user_schemes);

}  // namespace skybid::stackelberg
