#pragma once

#include "host/engine/schemes.hpp"
#include "skybid/procurement.hpp"

namespace skybid::procurement {

[[nodiscard]] std::shared_ptr<const Model> make_model(std::vector<Declared<Scheme>> user_schemes = {});

}  // namespace skybid::procurement
