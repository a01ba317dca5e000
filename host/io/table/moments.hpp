#pragma once

#include <optional>
#include <string_view>

#include "kernels/core/portable.hpp"

namespace skybid::table {

/// How to take a date such as 03/04/2024.
enum class DayOrder { day_first, month_first };

/// What a date says about that order.
enum class OrderEvidence { irrelevant, either, only_this };

struct Moment {
    i64 microseconds = 0;  ///< From 1970 in UTC; with no date, from midnight.
    i64 day = 0;           ///< From 1970, as written.
    bool has_date = false;
    bool has_clock = false;
    OrderEvidence evidence = OrderEvidence::irrelevant;
};

/// A date, a time of day or both, in the usual spellings. It is tokenised here since trying each of a stream parser's
/// formats is too slow for millions of rows; the calendar is that of Howard Hinnant's date.
[[nodiscard]] std::optional<Moment> read_moment(std::string_view text, DayOrder order);

}  // namespace skybid::table
