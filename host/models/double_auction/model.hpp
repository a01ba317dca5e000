#pragma once

#include "host/engine/schemes.hpp"
#include "skybid/double_auction.hpp"

namespace skybid::double_auction {

[[nodiscard]] std::shared_ptr<const Model> make_model(std::vector<Declared<Scheme>> user_schemes = {});

}  // namespace skybid::double_auction
