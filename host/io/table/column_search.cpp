#include "host/io/table/column_search.hpp"

#include <fmt/core.h>

#include "host/io/table/time_formats.hpp"

namespace skybid::table {

bool is_date(const Column& column) {
    return column.kind == CellKind::date || (column.kind == CellKind::number && column.sample[0].size() == 8 &&
                                             lower_case(column.name).find("date") != std::string::npos);
}

int resolve_column(const Layout& layout, const Field& reference) {
    if (reference.node().is_number()) {
        return reference.index(1, count_of(layout.columns)) - 1;
    }
    if (!layout.has_header) {
        reference.reject(fmt::format("names a column, but {} has no header; give its number from 1", layout.path));
    }
    const Candidates found = columns_where(
        layout, [&](const Column& column) { return lower_case(column.name) == lower_case(trim(reference.text())); });
    if (found.empty()) {
        reference.reject(
            fmt::format("is no column of {}; {}", layout.path, suggest(reference.text(), names_of(layout.columns))));
    }
    if (found.size() > 1) {
        reference.reject(fmt::format("names two columns of {}; give its number from 1", layout.path));
    }
    return found[0];
}

TimeColumns with_date(const Layout& layout, int time, const std::string& format) {
    const std::vector<Column>& columns = layout.columns;
    if (is_date(columns[time]) && time + 1 < count_of(columns) && columns[time + 1].kind == CellKind::clock) {
        ++time;
    }
    if (columns[time].kind != CellKind::clock && !is_time_of_day(format)) {
        return {time};
    }
    if (time > 0 && is_date(columns[time - 1])) {
        return {time, time - 1};
    }
    for (const TripEnd end : {columns[time].title.end, TripEnd::neither}) {
        const Candidates dates = columns_where(
            layout, [&](const Column& c) { return is_date(c) && (c.title.end == end || end == TripEnd::neither); });
        if (!dates.empty() && dates[0] != time) {
            return {time, dates[0]};
        }
    }
    return {time};
}

}  // namespace skybid::table
