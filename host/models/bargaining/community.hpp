#pragma once

#include "host/engine/fields.hpp"
#include "host/models/bargaining/model.hpp"

namespace skybid::bargaining {

struct Sizes {
    int slots;
    int epochs;
    int servers;
    int users;
    double task_capacity;  ///< In double until it is known to fit.
    double longest_deadline_s;
    int cores;
};

[[nodiscard]] Sizes drawn_sizes(const Context& context);
[[nodiscard]] Sizes given_sizes(const Context& context, const Node& market);
void declare_fields(Fields& fields, Community community);

}  // namespace skybid::bargaining
