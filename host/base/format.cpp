#include "host/base/format.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "host/base/numbers.hpp"

namespace skybid {
namespace {

int display_width(std::string_view text) {
    return static_cast<int>(
        std::count_if(text.begin(), text.end(), [](char byte) { return !continues_character(byte); }));
}

}  // namespace

std::string format_count(double count) {
    std::string digits = fmt::format("{:.0f}", count);
    for (int at = count_of(digits) - 3; at > (count < 0 ? 1 : 0); at -= 3) {
        digits.insert(at, ",");
    }
    return digits;
}

std::string format_bytes(double bytes) {
    if (bytes >= 1e9) {
        return fmt::format("{:.1f} GB", bytes / 1e9);
    }
    return bytes >= 1e6 ? fmt::format("{:.0f} MB", bytes / 1e6) : fmt::format("{:.0f} kB", std::ceil(bytes / 1e3));
}

std::string format_duration(double seconds) {
    if (seconds < 100) {
        return fmt::format("{:.1f} s", seconds);
    }
    if (seconds < 6000) {
        return fmt::format("{:.0f} min", seconds / 60);
    }
    return seconds < 200000 ? fmt::format("{:.1f} h", seconds / 3600) : counted(std::round(seconds / 86400), "day");
}

std::string counted(double count, std::string_view noun) {
    return fmt::format("{} {}{}", format_count(count), noun, count == 1 ? "" : "s");
}

std::string format_estimate(double mean, double half_width) {
    if (!is_defined(mean)) {
        return "-";
    }
    if (!is_defined(half_width) || half_width <= 1e-9 * std::abs(mean)) {
        return fmt::format("{:.6g}", mean);
    }
    const int decimals = max(0, 1 - static_cast<int>(std::floor(std::log10(half_width))));
    if (decimals > 9 || std::abs(mean) > 1e12) {
        return fmt::format("{:.4g} ± {:.2g}", mean, half_width);
    }
    return fmt::format("{:.{}f} ± {:.{}f}", mean, decimals, half_width, decimals);
}

Contrast::Contrast(double a, double b, int least_digits) {
    int digits = least_digits;
    do {
        first = fmt::format("{:.{}g}", a, digits);
        second = fmt::format("{:.{}g}", b, digits);
    } while (a != b && first == second && ++digits <= 17);
}

std::string format_table(const std::vector<Names>& rows, int text_columns) {
    std::vector<int> widths;
    for (const Names& cells : rows) {
        widths.resize(max(widths.size(), cells.size()));
        for (int column = 0; column < count_of(cells); ++column) {
            widths[column] = max(widths[column], display_width(cells[column]));
        }
    }
    std::string table;
    for (const Names& cells : rows) {
        std::string line;
        for (int column = 0; column < count_of(cells); ++column) {
            const std::string padding(widths[column] - display_width(cells[column]), ' ');
            line += (column < text_columns ? cells[column] + padding : padding + cells[column]) + "  ";
        }
        table += line.erase(line.find_last_not_of(' ') + 1) + '\n';
    }
    return table;
}

}  // namespace skybid
