#include "host/io/table/time_formats.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "host/base/numbers.hpp"
#include "host/io/table/moments.hpp"

namespace skybid::table {
namespace {

bool is_whole(double value, double slack) { return std::abs(value - std::round(value)) <= slack; }

/// A spreadsheet's days from 1900 are about as large as seconds from midnight. Their fractions tell them apart: as
/// seconds they would be finer than a millisecond, while as days they are whole seconds, or minutes from each other.
bool look_like_days(const std::vector<double>& sorted) {
    std::size_t fine = 0;
    std::size_t whole_seconds = 0;
    std::size_t gaps = 0;
    std::size_t short_gaps = 0;
    for (std::size_t i = 0; i < sorted.size(); ++i) {
        const double gap = i == 0 ? 0 : sorted[i] - sorted[i - 1];
        fine += is_whole(1000 * sorted[i], 1e-4) ? 0 : 1;
        whole_seconds += is_whole(day_s * sorted[i], 0.001) ? 1 : 0;
        gaps += gap > 0 ? 1 : 0;
        short_gaps += gap > 0 && gap < 0.005 ? 1 : 0;
    }
    return 2 * fine >= sorted.size() && (10 * whole_seconds >= 9 * sorted.size() || 2 * short_gaps > gaps);
}

/// How many of the gaps between these rising times are the commonest one.
int beat_of(const std::vector<double>& times) {
    std::map<double, int> gaps;
    int most = 0;
    for (std::size_t i = 1; i < times.size(); ++i) {
        most = max(most, ++gaps[std::round(1000 * (times[i] - times[i - 1]))]);
    }
    return most;
}

/// Numbers such as 115930 are seconds, or 11:59:30. Seconds would show 60 to 99 in their last digits, and a clock would
/// seem to leap at every minute.
Names formats_of_numbers(const Column& column) {
    std::set<double> values;
    bool has_leading_zero = false;
    for (const std::string& cell : column.sample) {
        if (const std::optional<double> value = read_number(cell)) {
            values.insert(*value);
            has_leading_zero = has_leading_zero || (cell.size() == 6 && cell[0] == '0' && cell[1] != '.');
        }
    }
    std::vector<double> as_clock;
    int off_the_minute = 0;
    for (const double value : values) {
        const double seconds = std::fmod(value, 100);
        const double minutes = std::fmod(std::floor(value / 100), 100);
        if (value < 0 || value >= 240'000 || seconds >= 60 || minutes >= 60) {
            return {""};
        }
        as_clock.push_back(3600 * std::floor(value / 10'000) + 60 * minutes + seconds);
        off_the_minute += seconds > 0 ? 1 : 0;
    }
    const std::vector<double> as_seconds(values.begin(), values.end());
    if (values.empty() || column.title.seconds_per_unit > 0 || seconds_per_unit(column) != 1 ||
        (!has_leading_zero && typical_size(column) < 10'000) ||
        as_clock.back() - as_clock.front() == as_seconds.back() - as_seconds.front()) {
        return {""};
    }
    const int clock_lead = beat_of(as_clock) - beat_of(as_seconds);
    if (has_leading_zero || clock_lead > 0 || (off_the_minute >= 20 && as_clock.back() - as_clock.front() > 180)) {
        return {std::string(compact_clock)};
    }
    return clock_lead < 0 || off_the_minute == 0 ? Names{""} : Names{std::string(compact_clock), "s"};
}

bool has_one_colon(const Column& column) { return std::ranges::count(column.sample[0], ':') == 1; }

/// The pattern of a date such as 03/04/2024 9:30 PM, with `first` and `second` for its first two numbers.
std::string pattern_of(std::string_view text, const char* first, const char* second) {
    const std::string lower = lower_case(text);
    const std::size_t half_day = min(lower.find("am"), lower.find("pm"));
    std::string pattern;
    int numbers = 0;
    for (std::size_t at = 0; at < text.size();) {
        const std::size_t digits = min(text.find_first_not_of("0123456789", at), text.size()) - at;
        if (digits > 0) {
            const Names fields{first, second, digits == 4 ? "%Y" : "%y", half_day == std::string::npos ? "%H" : "%I",
                               "%M",  "%S"};
            pattern += numbers < count_of(fields) ? fields[numbers++] : "";
            at += digits;
        } else if (numbers >= 5 && (text[at] == '+' || text[at] == '-')) {
            return pattern + "%z";
        } else if (at == half_day) {
            pattern += "%p";
            at += 2;
        } else {
            pattern += numbers == 6 && (text[at] == '.' || text[at] == ',') ? "" : text.substr(at, 1);
            ++at;
        }
    }
    return pattern;
}

}  // namespace

double seconds_per_unit(const Column& column) {
    if (const double named = column.title.seconds_per_unit; named > 0) {
        return named;
    }
    std::vector<double> sizes;
    for (const std::string& cell : column.sample) {
        sizes.push_back(std::abs(read_number(cell).value_or(0)));
    }
    std::sort(sizes.begin(), sizes.end());
    const double size = sizes.empty() ? 0 : sizes[sizes.size() / 2];
    if (size > 1.9e13 && size < 2.2e13) {
        return 0;
    }
    const bool named_date = lower_case(column.name).find("date") != std::string::npos;
    if (size > 25000 && size < 60000 && (named_date || look_like_days(sizes))) {
        return day_s;
    }
    return size > 1e17 ? 1e-9 : size > 1e14 ? 1e-6 : size > 1e11 ? 1e-3 : 1;
}

Names usual_formats(const Column& column) {
    if (column.kind == CellKind::number) {
        return formats_of_numbers(column);
    }
    // A spreadsheet shows mm:ss.0, and nobody writes a fraction of a minute so.
    const auto is_shortened = [](const std::string& cell) {
        return std::ranges::count(cell, ':') == 1 && cell.find(':') <= 2 &&
               cell.find_last_of(".,") == cell.find(':') + 3;
    };
    return {2 * std::ranges::count_if(column.sample, is_shortened) > std::ssize(column.sample)
                ? std::string(minutes_and_seconds)
                : ""};
}

Names possible_formats(const Layout& layout, TimeColumns columns) {
    const Column& column = layout.columns[columns.time];
    Names formats = usual_formats(column);
    if (column.sample.empty()) {
        return formats;
    }
    const std::string text =
        (columns.date == none ? "" : layout.columns[columns.date].sample[0] + " ") + column.sample[0];
    if (column.kind == CellKind::number && typical_size(column) < 1e8 && column.title.seconds_per_unit == 0) {
        formats.emplace_back("ms");
    } else if (text.find_first_of("/-") <= 2) {
        formats.insert(formats.end(), {pattern_of(text, "%d", "%m"), pattern_of(text, "%m", "%d")});
    } else if (column.kind != CellKind::moment && has_one_colon(column) && formats[0].empty()) {
        formats.emplace_back(minutes_and_seconds);
    }
    return formats;
}

bool is_time_of_day(const std::string& format) {
    bool has_date = false;
    for (std::size_t at = 0; (at = format.find('%', at)) < format.size() - 1 && !format.empty(); at += 2) {
        has_date = has_date || std::string_view("bBcdDeFhjmsxyY").find(format[at + 1]) != std::string_view::npos;
    }
    return !has_date && format.find('%') != std::string::npos;
}

}  // namespace skybid::table
