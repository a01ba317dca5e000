#pragma once

#include "host/models/double_auction/schemes.hpp"

namespace skybid::double_auction {

[[nodiscard]] std::vector<PropertyInfo> declared_properties();

void audit_market(const Setup& setup, const Book& book, const Book& inflated, Clearing& clearing, Findings& findings);

}  // namespace skybid::double_auction
