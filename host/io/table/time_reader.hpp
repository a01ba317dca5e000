#pragma once

#include "host/io/table/moments.hpp"
#include "host/io/table/reading.hpp"

namespace skybid::table {

/// What all the dates so far say about the order of day and month.
struct DayEvidence {
    /// Thrown to start again with the month first.
    struct MonthComesFirst {};

    /// Whether the two orders would give different durations.
    [[nodiscard]] bool leaves_doubt() const { return !swappable.empty() && !is_proven && has_several_days; }

    DayOrder order = DayOrder::day_first;
    bool is_proven = false;
    std::optional<i64> first_day;
    bool has_several_days = false;
    std::string swappable;  ///< The first such date, after its file and line.
};

/// Reads one time of each row, in microseconds.
class TimeReader {
  public:
    TimeReader(const Layout& layout, TimeColumns columns, const std::string& format, DayEvidence& days);

    [[nodiscard]] std::optional<i64> read(Cells cells, long line) const;

  private:
    [[nodiscard]] std::optional<Moment> read_usual(std::string_view text, long line) const;
    [[nodiscard]] std::optional<i64> read_by_pattern(Cells cells, long line) const;

    const Layout* layout_;
    TimeColumns columns_;
    std::string pattern_;
    double unit_s_ = 0;
    char decimal_mark_ = '\0';
    DayEvidence* days_;
};

}  // namespace skybid::table
