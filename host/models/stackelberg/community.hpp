#pragma once

#include "host/engine/fields.hpp"
#include "host/models/stackelberg/model.hpp"
#include "kernels/stackelberg/community.hpp"

namespace skybid::stackelberg {

[[nodiscard]] Sizes drawn_sizes(const Context& context);
[[nodiscard]] Sizes given_sizes(const Context& context, const Node& market);
void declare_fields(Fields& fields, Community community);

}  // namespace skybid::stackelberg
