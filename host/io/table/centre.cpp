#include "host/io/table/centre.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace skybid::table {
namespace {

/// A pair of coordinates, or a table that names them.
Point read_centre(const Field& given, const std::deque<Record>& rows, bool degrees) {
    const Interval<double> east_bounds = degrees ? Interval<double>{-180, 180} : Interval<double>{-1e8, 1e8};
    const Interval<double> north_bounds = degrees ? Interval<double>{-90, 90} : Interval<double>{-1e8, 1e8};
    const Names keys = degrees ? Names{"longitude", "latitude"} : Names{"x_m", "y_m"};
    if (given.node().as<Node::Table>() != nullptr) {
        given.allow_only(keys);
        return {given[keys[0]].number(east_bounds), given[keys[1]].number(north_bounds)};
    }
    const std::vector<Field> pair = given.items({2, 2});
    const Point as_written{pair[0].number(east_bounds), pair[1].number(east_bounds)};
    if (!degrees) {
        return as_written;
    }
    // A centre lies among the data, which tells latitude from longitude whichever was written first.
    const std::pair<double, double> median = median_position(rows);
    const double direct = std::hypot(as_written.east - median.first, as_written.north - median.second);
    const double swapped = std::hypot(as_written.north - median.first, as_written.east - median.second);
    if (max(direct, swapped) < 4 * min(direct, swapped) && as_written.east != as_written.north) {
        given.reject(
            fmt::format("does not lie near the data, around latitude {:.4f} and longitude {:.4f}, in either order; "
                        "write centre = {{ latitude = ..., longitude = ... }}",
                        median.second, median.first));
    }
    return direct <= swapped ? Point{as_written.east, pair[1].number(north_bounds)}
                             : Point{as_written.north, pair[0].number(north_bounds)};
}

}  // namespace

Point choose_centre(const std::optional<Field>& given, const std::deque<Record>& rows, Unit unit) {
    if (given) {
        return read_centre(*given, rows, unit == Unit::degrees);
    }
    const auto [east, north] = median_position(rows);
    return {east, north};
}

TrackFindings assemble_around(const std::optional<Field>& given, const Records& records, Unit unit, Dataset& data) {
    Projection project(unit, choose_centre(given, records.rows, unit));
    TrackFindings findings = assemble_tracks(records, project, data);
    const Record& busiest = records.rows[findings.busiest_row];
    // No area reaches so far, and a flat map from there would be warped.
    const auto is_far = [](const Fix& fix) { return max(std::abs(fix.x_m), std::abs(fix.y_m)) > 5e5; };
    if (!given && std::ranges::all_of(data.fixes, is_far)) {
        data.fixes.clear();
        data.tracks.clear();
        project = Projection(unit, {busiest.east, busiest.north});
        findings = assemble_tracks(records, project, data);
    }
    const Point metres = project(busiest);
    data.spare_centre = given ? Vec2{0, 0} : Vec2{static_cast<float>(metres.east), static_cast<float>(metres.north)};
    data.busy_centre_line =
        unit == Unit::degrees ? fmt::format("centre = {{ latitude = {}, longitude = {} }}", busiest.north, busiest.east)
                              : fmt::format("centre = [{}, {}]", busiest.east, busiest.north);
    return findings;
}

}  // namespace skybid::table
