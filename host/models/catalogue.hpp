#pragma once

#include "host/engine/schemes.hpp"

namespace skybid {

[[nodiscard]] Models all_models(const UserSchemes& user_schemes = {});

}  // namespace skybid
