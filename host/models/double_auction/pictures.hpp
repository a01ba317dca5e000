#pragma once

#include "host/models/double_auction/schemes.hpp"
#include "host/report/plot.hpp"

namespace skybid::double_auction {

/// The map, the trade ladder, and the deviation curves of a buyer and a seller.
[[nodiscard]] std::vector<Plot> draw_pictures(const Book& book, const Book& inflated, double radius_m,
                                              Clearing& clearing, int scheme);

}  // namespace skybid::double_auction
