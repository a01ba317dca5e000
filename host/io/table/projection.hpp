#pragma once

#include <GeographicLib/LocalCartesian.hpp>
#include <optional>

#include "host/data/dataset.hpp"
#include "host/io/table/records.hpp"

namespace skybid::table {

/// A position, in a file's own coordinates or in metres.
struct Point {
    double east;
    double north;
};

/// From a file's coordinates to metres east and north of a centre.
class Projection {
  public:
    Projection(Unit unit, Point centre);

    [[nodiscard]] Point operator()(const Record& row) const;

  private:
    Point centre_;
    double metres_each_;
    std::optional<GeographicLib::LocalCartesian> local_;
};

[[nodiscard]] Place place_of(const Record& row, Unit unit, u64 index);

/// How far some positions spread. Outliers, the outer thousandth on each side, are left out.
struct Extent {
    explicit Extent(std::vector<Point> points);

    /// "2.0 km by 1.3 km", for metres.
    [[nodiscard]] std::string size() const;

    Interval<double> east;
    Interval<double> north;
    double bulk;  ///< The longer side of what holds the middle four fifths.
};

/// point_at(i) for enough of `count` to tell an extent.
template <class PointAt>
std::vector<Point> some_points(std::size_t count, PointAt point_at) {
    std::vector<Point> points;
    for (std::size_t i = 0; i < count; i += 1 + count / 100'000) {
        points.push_back(point_at(i));
    }
    return points;
}

[[nodiscard]] std::string format_length(double metres);

}  // namespace skybid::table
