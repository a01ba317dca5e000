#pragma once

#include <optional>

#include "host/io/table/layout.hpp"

/// Times that are written as one number.
namespace skybid::table {

/// From the column's name, or else its values. 0 for dates written as 20240501103000.
[[nodiscard]] double seconds_per_unit(const Column& column);

/// Nothing for a value that is undefined or too large.
[[nodiscard]] std::optional<i64> to_microseconds(double value, double unit_s);

}  // namespace skybid::table
