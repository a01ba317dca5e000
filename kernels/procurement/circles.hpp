#pragma once

#include "kernels/procurement/market.hpp"
#include "kernels/procurement/task_set.hpp"

/// Casa's geometry: circles of one radius around the tasks.
namespace skybid::procurement {

SKYBID_HD inline bool circles_cross(Vec2 between, float radius_m) {
    const float squared = squared_length(between);
    return squared > 0 && squared <= 4 * square(radius_m);
}

/// Two circles cross at from + (between +- bulge * between turned left) / 2.
SKYBID_HD inline float bulge_of(Vec2 between, float radius_m) {
    const float squared = squared_length(between);
    return math::at_most(math::sqrt((4 * square(radius_m) - squared) / squared), 1e15F);
}

/// Whether the vertex of the circles around `from` and `to` covers a task; a negative bulge picks the right-hand one.
/// For whole metres its terms are exact, which the distance to a computed vertex would not be.
SKYBID_HD inline bool vertex_covers(Vec2 from, Vec2 to, float bulge, Vec2 task) {
    return dot(task - from, task - to) <= bulge * cross(to - from, task - from);
}

struct ServicePoint {
    Vec2 point;
    float flight_m;  ///< Huge if there is none.
};

template <int Words>
SKYBID_HD ServicePoint nearest_corner(const TaskSet<Words>& set, const Tasks& tasks, float radius_m, Vec2 uav) {
    Vec2 best_point = uav;
    float best = math::huge;
    TaskSet<Words> later = set;
    set.for_each([&](int i) {
        later.remove(i);
        later.for_each([&](int j) {
            const Vec2 from = tasks.position(i);
            const Vec2 to = tasks.position(j);
            const Vec2 between = to - from;
            // With the UAV outside, only the vertex on its own side can be the nearest point of the lens.
            const float bulge = (cross(between, uav - from) >= 0 ? 1.0F : -1.0F) * bulge_of(between, radius_m);
            const Vec2 offset = 0.5F * Vec2{between.x - bulge * between.y, between.y + bulge * between.x};
            const float squared = squared_length((from - uav) + offset);
            if (circles_cross(between, radius_m) && squared < best) {
                bool corner = true;
                set.for_each([&](int k) { corner &= vertex_covers(from, to, bulge, tasks.position(k)); });
                best = corner ? squared : best;
                best_point = corner ? from + offset : best_point;
            }
        });
    });
    return {best_point, best < math::huge ? math::sqrt(best) : math::huge};
}

/// The point nearest to the UAV that is within the radius of all members.
template <int Words>
SKYBID_HD ServicePoint service_point(const TaskSet<Words>& set, const Tasks& tasks, float radius_m, Vec2 uav) {
    int farthest = 0;
    float squared = -1;
    set.for_each([&](int k) {
        const float own = squared_length(tasks.position(k) - uav);
        farthest = own > squared ? k : farthest;
        squared = max(squared, own);
    });
    const float distance = math::sqrt(squared);
    if (distance <= radius_m) {
        return {uav, 0};
    }
    const Vec2 anchor = tasks.position(farthest);
    const Vec2 step = (radius_m / distance) * (uav - anchor);
    bool covers_all = true;
    set.for_each([&](int k) {
        covers_all &= squared_length(tasks.position(k) - anchor) <= 2 * dot(tasks.position(k) - anchor, step);
    });
    return covers_all ? ServicePoint{anchor + step, distance - radius_m} : nearest_corner(set, tasks, radius_m, uav);
}

}  // namespace skybid::procurement
