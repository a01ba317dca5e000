#include "host/io/table/cells.hpp"

#include <algorithm>

#include "host/io/table/moments.hpp"

namespace skybid::table {
namespace {

constexpr auto nowhere = std::string_view::npos;

void replace_all(std::string& text, std::string_view from, std::string_view to) {
    for (std::size_t at = 0; (at = text.find(from, at)) != nowhere; at += to.size()) {
        text.replace(at, from.size(), to);
    }
}

/// Whether `mark` parts the digits into thousands, as in 12,345,678.
bool groups_thousands(std::string_view whole, char mark) {
    whole.remove_prefix(min(whole.find_first_not_of("+-"), whole.size()));
    const std::size_t first = whole.find(mark);
    bool grouped = first >= 1 && first <= 3 && whole[0] != '0' && (whole.size() - first) % 4 == 0;
    for (std::size_t i = 0; grouped && i < whole.size(); ++i) {
        grouped = i >= first && (i - first) % 4 == 0 ? whole[i] == mark : whole[i] >= '0' && whole[i] <= '9';
    }
    return grouped;
}

std::optional<double> read_plain(std::string text, char decimal_mark) {
    const std::size_t last = text.find_last_of(".,");
    char mark = last == nowhere ? '.' : text[last];
    if (last != nowhere && groups_thousands(text, mark) &&
        (text.find(mark) != last || (decimal_mark != '\0' && decimal_mark != mark))) {
        mark = mark == '.' ? ',' : '.';
    }
    for (const char grouping : {mark == '.' ? ',' : '.', ' ', '\''}) {
        if (groups_thousands(std::string_view(text).substr(0, text.find(mark)), grouping)) {
            text.erase(
                std::remove(text.begin(), text.begin() + static_cast<i64>(min(text.find(mark), text.size())), grouping),
                text.begin() + static_cast<i64>(min(text.find(mark), text.size())));
        }
    }
    std::replace(text.begin(), text.end(), mark, '.');
    return parse_number(text);
}

}  // namespace

std::optional<double> read_number(std::string_view cell, char decimal_mark) {
    if (const auto plain = decimal_mark == ',' ? std::nullopt : parse_number(cell)) {
        return plain;
    }
    if (cell.empty() || cell.size() > 64) {
        return std::nullopt;
    }
    std::string text = half_width(cell);
    replace_all(text, "\u2212", "-");
    replace_all(text, "\u00b0", "");
    replace_all(text, "\u00a0", " ");
    replace_all(text, "\u202f", " ");
    text = trim(text);
    double sign = 1;
    if (text.size() > 1 && std::string_view("NSEWnsew").find(text.back()) != nowhere && text[0] != '-') {
        sign = std::string_view("SWsw").find(text.back()) != nowhere ? -1 : 1;
        text = trim(std::string_view(text).substr(0, text.size() - 1));
    }
    const std::optional<double> value = read_plain(text, decimal_mark);
    return value ? std::optional(sign * *value) : std::nullopt;
}

char decimal_mark_of(const Names& cells) {
    int lean = 0;
    for (const std::string& cell : cells) {
        const std::size_t last = cell.find_last_of(".,");
        if (last != nowhere && !groups_thousands(cell, cell[last]) && read_number(cell)) {
            lean += cell[last] == '.' ? 1 : -1;
        }
    }
    return lean > 0 ? '.' : lean < 0 ? ',' : '\0';
}

std::optional<PointCell> read_point(std::string_view cell) {
    if (cell.size() > 200) {
        return std::nullopt;
    }
    const std::string plain = lower_case(half_width(cell));
    cell = plain;
    const bool named_notation = cell.find("point") != nowhere;
    const std::size_t open = cell.find_first_of("([");
    if (open != nowhere) {
        if (open > 0 && !named_notation) {
            return std::nullopt;
        }
        cell = cell.substr(open + 1, cell.find_first_of(")]", open) - open - 1);
    }
    for (const char separator : {';', ' ', ','}) {
        Names parts = split(trim(cell), separator);
        std::erase(parts, "");
        // A third number is a height, but only a named notation tells it from decimal commas.
        if (parts.size() == 2 || (parts.size() == 3 && named_notation)) {
            parts[0].resize(parts[0].size() - (parts[0].ends_with(',') ? 1 : 0));
            const auto first = read_number(parts[0]);
            const auto second = read_number(parts[1]);
            if (first && second) {
                return PointCell{*first, *second, named_notation};
            }
        }
    }
    return std::nullopt;
}

CellKind kind_of(std::string_view cell) {
    if (cell.empty()) {
        return CellKind::empty;
    }
    if (read_number(cell)) {
        return CellKind::number;
    }
    for (const DayOrder order : {DayOrder::day_first, DayOrder::month_first}) {
        if (const std::optional<Moment> moment = read_moment(cell, order)) {
            return !moment->has_clock ? CellKind::date : moment->has_date ? CellKind::moment : CellKind::clock;
        }
    }
    return read_point(cell) ? CellKind::point : CellKind::text;
}

}  // namespace skybid::table
