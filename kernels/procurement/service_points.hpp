#pragma once

#include "kernels/procurement/circles.hpp"

namespace skybid::procurement {

/// For one set in each lane, the point nearest to a UAV that is within the radius of all its members.
template <class Real>
class ServicePoints {
  public:
    using Point = Planar<Real>;

    /// A smaller set than the largest repeats its last member, which changes nothing.
    SKYBID_HD ServicePoints(const Point* members, int size, float radius_m, Vec2 uav)
        : members_(members), size_(size), radius_m_(radius_m), uav_{uav.x, uav.y} {
        const Real uncovered = find_on_farthest_circle();
        if (any_positive(uncovered)) {
            find_nearest_corner(uncovered);
        }
    }

    [[nodiscard]] SKYBID_HD Vec2 point(int lane) const { return {lane_of(point_.x, lane), lane_of(point_.y, lane)}; }

    /// Huge if there is no such point.
    [[nodiscard]] SKYBID_HD float flight_m(int lane) const { return lane_of(flight_m_, lane); }

  private:
    SKYBID_HD static Point point_if_below(const Real& a, const Real& b, const Point& then, const Point& otherwise) {
        return {if_below(a, b, then.x, otherwise.x), if_below(a, b, then.y, otherwise.y)};
    }

    /// Or the UAV's own position, if that will do. Returns 1 where the point leaves a member uncovered, and else 0.
    SKYBID_HD Real find_on_farthest_circle() {
        Point anchor = members_[0];
        Real squared = squared_length(anchor - uav_);
        for (int k = 1; k < size_; ++k) {
            const Real own = squared_length(members_[k] - uav_);
            anchor = point_if_below(squared, own, members_[k], anchor);
            squared = max(squared, own);
        }
        const Real distance = square_root(squared);
        const Point step = (radius_m_ / distance) * (uav_ - anchor);
        Real uncovered = 0;
        for (int k = 0; k < size_; ++k) {
            const Point member = members_[k] - anchor;
            uncovered = if_below(2 * dot(member, step), squared_length(member), 1, uncovered);
        }
        point_ = point_if_below(radius_m_, distance, anchor + step, uav_);
        flight_m_ = if_below(radius_m_, distance, distance - radius_m_, 0);
        return if_below(radius_m_, distance, uncovered, 0);
    }

    SKYBID_HD void find_nearest_corner(const Real& uncovered) {
        Point best_point = uav_;
        Real best = if_below(0, uncovered, math::huge, 0);
        for (int i = 0; i + 1 < size_; ++i) {
            for (int j = i + 1; j < size_; ++j) {
                try_corner(members_[i], members_[j], best, best_point);
            }
        }
        point_ = point_if_below(0, uncovered, best_point, point_);
        flight_m_ = if_below(0, uncovered, if_below(best, math::huge, square_root(best), math::huge), flight_m_);
    }

    /// `best` is a squared distance.
    SKYBID_HD void try_corner(const Point& from, const Point& to, Real& best, Point& best_point) const {
        const Point between = to - from;
        // With the UAV outside, only the vertex on its own side can be the nearest point of the lens.
        const Real bulge = if_below(cross(between, uav_ - from), 0, -1, 1) * bulge_of(between, radius_m_);
        const Point offset = 0.5F * Point{between.x - bulge * between.y, between.y + bulge * between.x};
        Real squared = squared_length((from - uav_) + offset);
        squared = if_below(0, squared_length(between), squared, math::huge);
        squared = if_below(4 * square(radius_m_), squared_length(between), math::huge, squared);
        if (width_of<Real> == 1 && !any_positive(best - squared)) {
            return;
        }
        for (int k = 0; k < size_; ++k) {
            if (members_ + k != &from && members_ + k != &to) {
                const CoverTest<Real> test(from, to, bulge, members_[k]);
                squared = if_below(test.reach, test.need, math::huge, squared);
            }
        }
        best_point = point_if_below(squared, best, from + offset, best_point);
        best = min(best, squared);
    }

    const Point* members_;
    int size_;
    float radius_m_;
    Point uav_;
    Point point_{};
    Real flight_m_{};
};

}  // namespace skybid::procurement
