#include "host/io/table/numeric_times.hpp"

#include <algorithm>
#include <cmath>

#include "host/io/table/column_names.hpp"

namespace skybid::table {
namespace {

constexpr double day_s = 86400;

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

}  // namespace

double seconds_per_unit(const Column& column) {
    if (const double named = interpret(column.name).seconds_per_unit; named > 0) {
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

std::optional<i64> to_microseconds(double value, double unit_s) {
    // A spreadsheet's 15 digits carry a millisecond, and noise below it.
    const double microseconds = unit_s == day_s ? 1000 * std::round(value * (day_s * 1000)) : value * (unit_s * 1e6);
    return std::abs(microseconds) < 1e18 ? std::optional<i64>(std::llround(microseconds)) : std::nullopt;
}

}  // namespace skybid::table
