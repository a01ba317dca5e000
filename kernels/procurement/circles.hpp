#pragma once

#include "kernels/core/pack.hpp"
#include "kernels/procurement/market.hpp"
#include "kernels/procurement/task_set.hpp"

/// Casa's geometry: circles of one radius around the tasks.
namespace skybid::procurement {

SKYBID_HD inline bool circles_cross(Vec2 between, float radius_m) {
    const float squared = squared_length(between);
    return squared > 0 && squared <= 4 * square(radius_m);
}

/// Two circles cross at from + (between +- bulge * between turned left) / 2.
template <class Real>
SKYBID_HD Real bulge_of(const Planar<Real>& between, float radius_m) {
    const Real squared = squared_length(between);
    return min(Real(1e15F), square_root((4 * square(radius_m) - squared) / squared));
}

/// The vertex of the circles around `from` and `to` covers a task if `need` is at most `reach`. For whole metres the
/// terms are exact, which the distance to a computed vertex would not be.
template <class Real>
struct CoverTest {
    Real need;
    Real reach;

    /// A negative bulge picks the right-hand vertex.
    SKYBID_HD CoverTest(const Planar<Real>& from, const Planar<Real>& to, const Real& bulge, const Planar<Real>& task)
        : need(dot(task - from, task - to)), reach(bulge * cross(to - from, task - from)) {}
};

SKYBID_HD inline bool vertex_covers(Vec2 from, Vec2 to, float bulge, Vec2 task) {
    const CoverTest<float> test(from, to, bulge, task);
    return test.need <= test.reach;
}

}  // namespace skybid::procurement
