#include "host/io/table/projection.hpp"

#include <fmt/core.h>

#include <GeographicLib/Geocentric.hpp>
#include <algorithm>
#include <cmath>

namespace skybid::table {
namespace {

/// To about a millimetre, since libm's last bits differ between CPUs, and so do a spreadsheet's.
double portable_m(double metres) { return std::round(metres * 1024) / 1024; }

double metres_in(Unit unit) { return unit == Unit::kilometres ? 1000 : unit == Unit::feet ? 0.3048 : 1; }

}  // namespace

Projection::Projection(Unit unit, Point centre) : centre_(centre), metres_each_(metres_in(unit)) {
    if (unit == Unit::degrees) {
        local_.emplace(centre.north, centre.east);
    }
}

Point Projection::operator()(const Record& row) const {
    if (!local_) {
        return {portable_m(metres_each_ * (row.east - centre_.east)),
                portable_m(metres_each_ * (row.north - centre_.north))};
    }
    double east = 0;
    double north = 0;
    double up = 0;
    local_->Forward(row.north, row.east, 0, east, north, up);
    // Keeps the distance, so that the far side of the Earth does not fold back onto the area.
    const double flat = square(east) + square(north);
    return flat < 1 ? Point{portable_m(up < -1 ? -up : east), portable_m(north)}
                    : Point{portable_m(east * std::sqrt(1 + square(up) / flat)),
                            portable_m(north * std::sqrt(1 + square(up) / flat))};
}

Place place_of(const Record& row, Unit unit, u64 index) {
    if (unit != Unit::degrees) {
        return {{portable_m(metres_in(unit) * row.east), portable_m(metres_in(unit) * row.north), 0},
                {1, 0, 0},
                {0, 1, 0},
                index};
    }
    Place place{{}, {}, {}, index};
    std::vector<double> rotation(9);
    GeographicLib::Geocentric::WGS84().Forward(row.north, row.east, 0, place.position_m[0], place.position_m[1],
                                               place.position_m[2], rotation);
    for (std::size_t axis = 0; axis < 3; ++axis) {
        place.position_m[axis] = portable_m(place.position_m[axis]);
        place.east[axis] = static_cast<float>(rotation[3 * axis]);
        place.north[axis] = static_cast<float>(rotation[3 * axis + 1]);
    }
    return place;
}

Extent::Extent(std::vector<Point> points) {
    SKYBID_EXPECT(!points.empty());
    const auto span_of = [&](double Point::*coordinate, std::size_t one_in) {
        const std::size_t outer = points.size() / one_in;
        std::ranges::nth_element(points, points.begin() + static_cast<i64>(outer), {}, coordinate);
        const double low = points[outer].*coordinate;
        std::ranges::nth_element(points, points.end() - 1 - static_cast<i64>(outer), {}, coordinate);
        return Interval<double>{low, points[points.size() - 1 - outer].*coordinate};
    };
    east = span_of(&Point::east, 1000);
    north = span_of(&Point::north, 1000);
    const Interval<double> across = span_of(&Point::east, 10);
    const Interval<double> along = span_of(&Point::north, 10);
    bulk = max(across.high - across.low, along.high - along.low);
}

std::string Extent::size() const {
    return format_length(east.high - east.low) + " by " + format_length(north.high - north.low);
}

std::string format_length(double metres) {
    return metres < 1000 ? fmt::format("{:.0f} m", metres) : fmt::format("{:.1f} km", metres / 1000);
}

}  // namespace skybid::table
