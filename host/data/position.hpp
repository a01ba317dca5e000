#pragma once

#include "host/base/field.hpp"
#include "kernels/physics/geometry.hpp"

namespace skybid {

/// Of any position in a market file. Its squares stay far inside float32.
inline constexpr Interval<double> coordinate_bounds{-1e9, 1e9};

/// From [x, y].
inline Vec2 read_point(const Field& list) {
    const std::vector<Field> pair = list.items({2, 2});
    return {pair[0].real(coordinate_bounds), pair[1].real(coordinate_bounds)};
}

inline Node point_node(Vec2 point) { return Node::List{point.x, point.y}; }

}  // namespace skybid
