#include "host/io/table/reading.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace skybid::table {

bool Reading::uses(int column) const {
    return id == column ||
           std::ranges::any_of(positions.ends,
                               [&](const PositionColumns& end) { return end.east == column || end.north == column; }) ||
           std::ranges::any_of(clock.ends,
                               [&](const TimeColumns& end) { return end.time == column || end.date == column; });
}

std::string Reading::columns_line(const Layout& layout, Unit unit) const {
    const auto entry = [&](const char* role, const auto& ends, auto member) {
        Names columns;
        for (const auto& end : ends) {
            columns.push_back(layout.refer_to(end.*member));
        }
        return fmt::format(fmt::runtime(columns.size() == 1 ? "{} = {}" : "{} = [{}]"), role, join(columns));
    };
    const std::string east = entry(unit == Unit::degrees ? "longitude" : "x_m", positions.ends, &PositionColumns::east);
    const std::string north =
        entry(unit == Unit::degrees ? "latitude" : "y_m", positions.ends, &PositionColumns::north);
    const PositionColumns& first = positions.ends[0];
    Names entries = first.north_first || first.north < first.east ? Names{north, east} : Names{east, north};
    if (!clock.ends.empty()) {
        entries.push_back(entry("time", clock.ends, &TimeColumns::time));
    }
    if (id != none) {
        entries.push_back("id = " + layout.refer_to(id));
    }
    return fmt::format("columns = {{ {} }}", join(entries));
}

}  // namespace skybid::table
