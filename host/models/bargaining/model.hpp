#pragma once

#include "host/engine/schemes.hpp"
#include "skybid/bargaining.hpp"

namespace skybid::bargaining {

[[nodiscard]] std::shared_ptr<const Model> make_model(std::vector<Declared<Scheme>> user_schemes = {});

}  // namespace skybid::bargaining
