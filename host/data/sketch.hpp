#pragma once

#include <cmath>
#include <functional>

#include "host/base/node.hpp"
#include "host/base/numbers.hpp"
#include "host/data/position.hpp"
#include "kernels/physics/geometry.hpp"

namespace skybid {

using Path = std::vector<Vec2>;

/// What `run.json` keeps for the report's map: an even sample of the data, and one community's places or paths.
inline Node sketch_data(int count, const std::function<Vec2(int)>& position, const std::vector<Path>& community) {
    constexpr int most_points = 1500;
    constexpr int most_paths = 200;
    const auto thinned = [](int all, int most, const std::function<Vec2(int)>& at) {
        const int shown = min(all, most);
        return list_of(shown, [&](int i) {
            const Vec2 point = at(static_cast<int>(i64{i} * (all - 1) / max(shown - 1, 1)));
            return point_node({std::round(point.x * 10) / 10, std::round(point.y * 10) / 10});
        });
    };
    return Node::Table{{"data", thinned(count, most_points, position)},
                       {"community", list_of(min(count_of(community), most_paths), [&](int member) {
                            return thinned(count_of(community[member]), 100,
                                           [&](int i) { return community[member][i]; });
                        })}};
}

}  // namespace skybid
