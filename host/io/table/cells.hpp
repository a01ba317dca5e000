#pragma once

#include <optional>
#include <string_view>

#include "host/base/text.hpp"

namespace skybid::table {

/// A number as people write it: with either decimal mark, grouped thousands, a degree sign or a compass letter.
/// `decimal_mark` settles only what could be either, such as 1,234.
[[nodiscard]] std::optional<double> read_number(std::string_view cell, char decimal_mark = '\0');

/// The decimal mark that the unambiguous ones among these cells use, or 0.
[[nodiscard]] char decimal_mark_of(const Names& cells);

struct PointCell {
    double first;
    double second;
    bool longitude_first;  ///< As the notation itself says: WKT or GeoJSON.
};

/// Two coordinates in one cell: "POINT (144.9 -37.8)", "(-37.8, 144.9)", "-37,8 144,9".
[[nodiscard]] std::optional<PointCell> read_point(std::string_view cell);

enum class CellKind { empty, number, point, date, clock, moment, text };

[[nodiscard]] CellKind kind_of(std::string_view cell);

inline bool is_value(CellKind kind) { return kind != CellKind::empty && kind != CellKind::text; }

}  // namespace skybid::table
