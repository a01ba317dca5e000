#pragma once

#include <vector>

#include "host/base/numbers.hpp"
#include "kernels/stackelberg/market.hpp"

namespace skybid::stackelberg {

/// One market, as drawn or given.
struct Community {
    std::vector<Uav> uavs;
    std::vector<User> users;
    std::vector<int> labels;  ///< Each user's cluster. They may have gaps.
    u32 genetic_seed = 0;
    u32 consensus_seed = 0;
};

struct Point {
    double x = 0;
    double y = 0;
};

inline double squared_distance(Point a, Vec2 b) { return square(a.x - b.x) + square(a.y - b.y); }

/// Lloyd's algorithm from the first users' positions. Keeps its workspace between calls.
class KMeans {
  public:
    void label(Community& community, int clusters);

  private:
    std::vector<Point> centres_;
    std::vector<Point> sums_;
    std::vector<int> sizes_;
};

/// The clusters that a community's labels make, numbered by rising label.
struct Grouping {
    std::vector<Member> members;
    std::vector<int> starts;  ///< Of each cluster among the members, and the end.
    std::vector<Point> centres;

    void group(const Community& community);
    [[nodiscard]] int clusters() const { return count_of(centres); }
};

}  // namespace skybid::stackelberg
