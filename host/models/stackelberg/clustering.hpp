#pragma once

#include "host/models/stackelberg/community.hpp"

namespace skybid::stackelberg {

struct Point {
    double x = 0;
    double y = 0;
};

inline double squared_distance(Point a, Vec2 b) { return square(a.x - b.x) + square(a.y - b.y); }

/// Lloyd's algorithm from the first users' positions. Keeps its workspace between calls.
class KMeans {
  public:
    void label(const Community& community, int clusters);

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
