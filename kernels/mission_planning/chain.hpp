#pragma once

#include "kernels/core/pack_team.hpp"
#include "kernels/mission_planning/search.hpp"

namespace skybid::mission_planning {

/// The convex approximation step, for a search in each lane. Its path is a chain of springs, whose points the devices
/// pull on. The stiffnesses of the moves tend to the multipliers of speed and battery.
template <class Cell>
class Chain {
  public:
    using Real = RealOf<Cell>;
    static constexpr int width = width_of<Real>;
    using Searches = std::array<Search*, width>;

    SKYBID_HD Chain(Scratch& s, int moves) : knots_(s.take<Knot>(moves)), moves_(moves) {}

    /// Writes each search's proposal, which is yet to be shrunk.
    SKYBID_HD void propose(const Searches& searches) const {
        constexpr int passes = 100;
        const Real per_stride = from_lanes<Real>([&](int lane) { return 1 / searches[lane]->problem().stride_m; });
        const Real budget = from_lanes<Real>([&](int lane) { return searches[lane]->problem().flight_budget_m2; });
        read_springs(searches);
        Real floor = softest;
        for (int pass = 0; pass < passes; ++pass) {
            eliminate(floor);
            floor = max(Real(softest), floor * square_root(substitute(per_stride) / budget));
        }
        for (int lane = 0; lane < width; ++lane) {
            const Path path = searches[lane]->proposal();
            path.front() = path.back() = {};
            for (int t = 1; t + 1 < count_of(path); ++t) {
                path[t] = {lane_of(knots_[t].x, lane), lane_of(knots_[t].y, lane)};
            }
        }
    }

  private:
    static constexpr double softest = 0.1;

    /// A slot's point, and the move that leaves it.
    struct Knot {
        Cell is_free;  ///< 1, or 0 at the base: at the start, and from the end of a lane's mission on.
        Cell pull;
        Cell anchor_x;
        Cell anchor_y;
        Cell stiffness;
        Cell carried;  ///< The multiple of the next point that this one gains.
        Cell x;
        Cell y;
    };

    /// The pulls are scaled to a mean of 1.
    SKYBID_HD void read_springs(const Searches& searches) const {
        const Real scale = from_lanes<Real>(
            [&](int lane) { return (searches[lane]->current().slots - 2) / searches[lane]->current().total_pull; });
        for (int t = 0; t < moves_; ++t) {
            const auto is_free = [&](int lane) { return t > 0 && t + 1 < searches[lane]->current().slots; };
            const auto spring = [&](int lane) {
                return is_free(lane) ? searches[lane]->current().springs[t] : Spring{};
            };
            Knot& knot = knots_[t];
            knot.is_free = from_lanes<Real>([&](int lane) { return is_free(lane) ? 1.0 : 0.0; });
            knot.pull = scale * from_lanes<Real>([&](int lane) { return spring(lane).pull; });
            knot.anchor_x = scale * from_lanes<Real>([&](int lane) { return spring(lane).anchor.x; });
            knot.anchor_y = scale * from_lanes<Real>([&](int lane) { return spring(lane).anchor.y; });
            knot.stiffness = 0;
        }
    }

    /// The first half of one tridiagonal solve, which x and y share.
    SKYBID_HD void eliminate(const Real& floor) const {
        Real before = 0;
        Real carried = 0;
        Real x = 0;
        Real y = 0;
        for (int t = 0; t < moves_; ++t) {
            Knot& knot = knots_[t];
            const Real after = max(floor, Real(knot.stiffness));
            const Real inverse_pivot = knot.is_free / (knot.pull + before + after - before * carried);
            carried = after * inverse_pivot;
            x = inverse_pivot * (knot.anchor_x + before * x);
            y = inverse_pivot * (knot.anchor_y + before * y);
            before = after;
            knot.stiffness = after;
            knot.carried = carried;
            knot.x = x;
            knot.y = y;
        }
    }

    /// The second half. It scales each move's stiffness by its length in strides, and returns their squares' sum.
    SKYBID_HD Real substitute(const Real& per_stride) const {
        Real next_x = 0;
        Real next_y = 0;
        Real sum = 0;
        for (int t = moves_ - 1; t >= 0; --t) {
            Knot& knot = knots_[t];
            const Real x = knot.x + knot.carried * next_x;
            const Real y = knot.y + knot.carried * next_y;
            const Real squared_move = square<Real>(next_x - x) + square<Real>(next_y - y);
            sum += squared_move;
            knot.stiffness = knot.stiffness * square_root(squared_move) * per_stride;
            knot.x = x;
            knot.y = y;
            next_x = x;
            next_y = y;
        }
        return sum;
    }

    Knot* knots_;
    int moves_;  ///< Of the longest lane.
};

}  // namespace skybid::mission_planning
