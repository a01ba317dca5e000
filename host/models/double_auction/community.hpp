#pragma once

#include "host/engine/fields.hpp"
#include "host/models/double_auction/model.hpp"
#include "kernels/double_auction/book.hpp"

namespace skybid::double_auction {

inline constexpr Interval<double> price_bounds{0, 1e12};

[[nodiscard]] Sizes drawn_sizes(const Context& context);
[[nodiscard]] Sizes given_sizes(const Context& context, const Node& market);
void declare_fields(Fields& fields, Community community);

/// A list of task types, each once, as a mask; and back.
[[nodiscard]] u32 read_types(const Field& list, int task_types);
[[nodiscard]] Node types_node(u32 types);

}  // namespace skybid::double_auction
