#pragma once

#include "host/engine/fields.hpp"
#include "kernels/physics/links.hpp"

namespace skybid {

inline constexpr Interval<double> sight_draw_bounds{0, 0.99999995};

/// A list of draws in a market file. One that the parameters need must be there, and any other is passed over.
void declare_draws(Fields& fields, const char* key, bool is_needed, float* first, int count, Interval<double> bounds,
                   i64 stride = 1);

/// Of `count` links, from the one at `first`.
void declare_links(Fields& fields, const LinkDraws& draws, i64 first, int count);

}  // namespace skybid
