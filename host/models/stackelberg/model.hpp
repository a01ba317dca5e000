#pragma once

#include "host/engine/schemes.hpp"
#include "skybid/stackelberg.hpp"

namespace skybid::stackelberg {

[[nodiscard]] std::shared_ptr<const Model> make_model(std::vector<Declared<Scheme>> user_schemes = {});

}  // namespace skybid::stackelberg
