#pragma once

#include "host/engine/fields.hpp"
#include "host/models/mission_planning/model.hpp"

namespace skybid::mission_planning {

[[nodiscard]] Sizes drawn_sizes(const Context& context);
[[nodiscard]] Sizes given_sizes(const Context& context, const Node& market);
void declare_fields(Fields& fields, Community community);

}  // namespace skybid::mission_planning
