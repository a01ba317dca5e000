#pragma once

#include "host/engine/schemes.hpp"
#include "skybid/mission_planning.hpp"

namespace skybid::mission_planning {

[[nodiscard]] std::shared_ptr<const Model> make_model(std::vector<Declared<Scheme>> user_schemes = {});

}  // namespace skybid::mission_planning
