#pragma once

#include "host/engine/fields.hpp"
#include "host/models/procurement/model.hpp"

namespace skybid::procurement {

struct Sizes {
    int uavs;
    int slots;
    int task_capacity;
    double largest_battery_wh = 0;
    bool has_bids = false;
};

[[nodiscard]] Sizes drawn_sizes(const Context& context);
[[nodiscard]] Sizes given_sizes(const Context& context, const Node& market);
void declare_fields(Fields& fields, Community community);

}  // namespace skybid::procurement
