#pragma once

#include <optional>
#include <string_view>

#include "host/base/text.hpp"

namespace skybid::table {

/// A number as people write it: with either decimal mark, grouped thousands, a compass letter, or degrees
/// with minutes and seconds.
/// `decimal_mark` settles only what could be either, such as 1,234.
[[nodiscard]] std::optional<double> read_number(std::string_view cell, char decimal_mark = '\0');

/// The decimal mark that the unambiguous ones among these cells use, or 0.
[[nodiscard]] char decimal_mark_of(const Names& cells);

/// As the notation itself says it: WKT, GeoJSON or compass letters.
enum class PointOrder { unknown, east_first, north_first };

struct PointCell {
    double first;
    double second;
    PointOrder order;
};

/// Two coordinates in one cell: "POINT (144.9 -37.8)", "(-37.8, 144.9)", "-37,8 144,9".
[[nodiscard]] std::optional<PointCell> read_point(std::string_view cell);

/// Several points in one cell: "LINESTRING (7.3 46.2, 7.4 46.2)", "[[7.3, 46.2], [7.4, 46.2]]". Empty if it is none.
[[nodiscard]] std::vector<PointCell> read_path(std::string_view cell);

/// Of a point or a path.
[[nodiscard]] std::optional<PointCell> first_point(std::string_view cell);

enum class CellKind { empty, number, point, path, date, clock, moment, text };

[[nodiscard]] CellKind kind_of(std::string_view cell);

inline bool holds_time(CellKind kind) {
    return kind == CellKind::moment || kind == CellKind::clock || kind == CellKind::date;
}

inline bool is_value(CellKind kind) { return kind != CellKind::empty && kind != CellKind::text; }

}  // namespace skybid::table
