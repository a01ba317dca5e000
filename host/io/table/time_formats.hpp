#pragma once

#include "host/io/table/reading.hpp"

/// What a column's cells say about the way its times are written.
namespace skybid::table {

inline constexpr double day_s = 86400;

/// For times that are one number, from the column's name or else its values. 0 for dates written as 20240501103000.
[[nodiscard]] double seconds_per_unit(const Column& column);

/// The values of `time_format` between which the cells alone cannot decide. Nearly always that is only "".
[[nodiscard]] Names usual_formats(const Column& column);

/// Those, and what else they could be.
[[nodiscard]] Names possible_formats(const Layout& layout, TimeColumns columns);

/// Whether this is a pattern with no date in it.
[[nodiscard]] bool is_time_of_day(const std::string& format);

inline constexpr std::string_view compact_clock = "%H%M%S";
inline constexpr std::string_view minutes_and_seconds = "%M:%S";

}  // namespace skybid::table
