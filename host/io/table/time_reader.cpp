#include "host/io/table/time_reader.hpp"

#include <date/date.h>
#include <fmt/core.h>

#include <cmath>
#include <ctime>

#include "host/base/numbers.hpp"
#include "host/io/table/time_formats.hpp"

namespace skybid::table {
namespace {

std::optional<i64> to_microseconds(double value, double unit_s) {
    // A spreadsheet's 15 digits carry a millisecond, and noise below it.
    const double microseconds = unit_s == day_s ? 1000 * std::round(value * (day_s * 1000)) : value * (unit_s * 1e6);
    return std::abs(microseconds) < 1e18 ? std::optional<i64>(std::llround(microseconds)) : std::nullopt;
}

/// Takes the fraction of a second that `text` may start with.
i64 take_fraction(const char*& text) {
    const auto is_digit = [](char c) { return c >= '0' && c <= '9'; };
    i64 microseconds = 0;
    if ((text[0] == '.' || text[0] == ',') && is_digit(text[1])) {
        for (i64 worth = 100'000; is_digit(*++text); worth /= 10) {
            microseconds += worth * (*text - '0');
        }
    }
    return microseconds;
}

/// The C library knows no fractions, so it reads the rest of the text without the one after the seconds.
std::optional<i64> parse_by_pattern(std::string text, const std::string& pattern) {
    std::tm parts{.tm_mday = 1, .tm_year = 70};
    i64 fraction = 0;
    if (const std::size_t seconds = min(pattern.find("%S"), pattern.find("%T")); seconds != std::string::npos) {
        const char* start = strptime(text.c_str(), pattern.substr(0, seconds + 2).c_str(), &parts);
        if (start == nullptr) {
            return std::nullopt;
        }
        const char* end = start;
        fraction = take_fraction(end);
        text.erase(start - text.c_str(), end - start);
    }
    const char* rest = strptime(text.c_str(), pattern.c_str(), &parts);
    if (rest == nullptr || *rest != '\0' || parts.tm_year < -1900 || parts.tm_year > 8000) {
        return std::nullopt;
    }
    const date::year_month_day day{date::year(1900 + parts.tm_year), date::month(parts.tm_mon + 1),
                                   date::day(parts.tm_mday)};
    const i64 seconds = i64{date::sys_days(day).time_since_epoch().count()} * 86400 + parts.tm_hour * 3600 +
                        parts.tm_min * 60 + parts.tm_sec - parts.tm_gmtoff;
    return day.ok() ? std::optional(seconds * 1'000'000 + fraction) : std::nullopt;
}

}  // namespace

TimeReader::TimeReader(const Layout& layout, TimeColumns columns, const std::string& format, DayEvidence& days)
    : layout_(&layout), columns_(columns), days_(&days) {
    const Column& column = layout.columns[columns.time];
    decimal_mark_ = decimal_mark_of(column.sample);
    if (format == "s" || format == "%s" || format == "ms") {
        unit_s_ = format == "ms" ? 1e-3 : 1;
    } else if (format.empty() && column.kind == CellKind::number) {
        unit_s_ = seconds_per_unit(column);
    } else {
        pattern_ = format;
        // Python's mark for a fraction, which is read in any case.
        if (const std::size_t at = pattern_.find("%f"); at != std::string::npos && at > 0) {
            pattern_.erase(at - 1, 3);
        }
    }
}

std::optional<Moment> TimeReader::read_usual(std::string_view text, long line) const {
    DayEvidence& days = *days_;
    const std::optional<Moment> moment = read_moment(text, days.order);
    if (!moment) {
        if (days.order == DayOrder::day_first && !days.is_proven && read_moment(text, DayOrder::month_first)) {
            throw DayEvidence::MonthComesFirst();
        }
        return std::nullopt;
    }
    days.is_proven = days.is_proven || moment->evidence == OrderEvidence::only_this;
    days.first_day = days.first_day.value_or(moment->day);
    days.has_several_days = days.has_several_days || days.first_day != moment->day;
    if (moment->evidence == OrderEvidence::either && days.swappable.empty()) {
        days.swappable = fmt::format("{}:{}: {}", layout_->path, line, excerpt(text));
    }
    return moment;
}

std::optional<i64> TimeReader::read_by_pattern(Cells cells, long line) const {
    std::string text = cells[columns_.time];
    if (pattern_ == compact_clock && !text.empty()) {
        // As a number, 09:30:00 has lost its first zero.
        text.insert(0, 6 - min<std::size_t>(min(text.find_first_of(".,"), text.size()), 6), '0');
    }
    if (columns_.date == none) {
        return parse_by_pattern(text, pattern_);
    }
    if (!is_time_of_day(pattern_)) {
        return parse_by_pattern(cells[columns_.date] + " " + text, pattern_);
    }
    const std::optional<Moment> date = read_usual(cells[columns_.date], line);
    const std::optional<i64> clock = parse_by_pattern(text, pattern_);
    return date && clock ? std::optional(date->microseconds + *clock) : std::nullopt;
}

std::optional<i64> TimeReader::read(Cells cells, long line) const {
    if (unit_s_ > 0) {
        return to_microseconds(read_number(cells[columns_.time], decimal_mark_).value_or(undefined), unit_s_);
    }
    if (!pattern_.empty()) {
        return read_by_pattern(cells, line);
    }
    if (columns_.date == none) {
        const std::optional<Moment> moment = read_usual(cells[columns_.time], line);
        return moment ? std::optional(moment->microseconds) : std::nullopt;
    }
    const std::optional<Moment> moment = read_usual(cells[columns_.date] + " " + cells[columns_.time], line);
    return moment && moment->has_date && moment->has_clock ? std::optional(moment->microseconds) : std::nullopt;
}

}  // namespace skybid::table
