#include "host/io/table/cells.hpp"

#include <algorithm>
#include <cctype>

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

bool is_compass_letter(char c) { return std::string_view("NSEWnsew").find(c) != nowhere; }

/// Degrees, minutes and perhaps seconds, parted by their signs or by blanks, colons or dashes.
std::optional<double> read_sexagesimal(std::string text) {
    for (const std::string_view sign :
         {"\u00b0", "\u00ba", "\u2032", "\u2033", "\u2019", "\u201d", "'", "\"", ":", "deg", "d", "m"}) {
        replace_all(text, sign, " ");
    }
    const bool is_negative = text.starts_with('-');
    std::ranges::replace(text, '-', ' ');
    std::ranges::replace(text, ',', '.');
    Names parts = split(text, ' ');
    std::erase(parts, "");
    double degrees = 0;
    double worth = 1;
    for (const std::string& part : parts) {
        const std::optional<double> value = parse_number(part);
        const bool is_whole = part.find('.') == nowhere;
        if (!value || (worth < 1 && *value > 60) || (!is_whole && &part != &parts.back()) || parts.size() > 3) {
            return std::nullopt;
        }
        degrees += worth * *value;
        worth /= 60;
    }
    return parts.empty() || degrees > 180 ? std::nullopt : std::optional(is_negative ? -degrees : degrees);
}

/// What stands in a point's brackets, if nothing but its notation stands around them.
std::optional<std::string_view> within_brackets(std::string_view cell) {
    if (cell.starts_with("srid=")) {
        cell = cell.substr(cell.find(';') + 1);
    }
    const std::size_t open = cell.find_first_of("([");
    if (open == nowhere) {
        return cell;
    }
    const std::size_t close = cell.find_first_of(")]", open);
    const std::string_view before = cell.substr(0, open);
    const bool is_json = cell.starts_with('{') && cell.ends_with('}') && cell.find("point") != nowhere;
    const bool is_notation =
        before.empty() || (before.find("point") != nowhere && before.find_first_of("0123456789,;|\t") == nowhere);
    if (close == nowhere || !(is_json || (is_notation && cell.find_first_not_of(" >", close + 1) == nowhere))) {
        return std::nullopt;
    }
    return cell.substr(open + 1, close - open - 1);
}

/// Such as 46°12'N 7°18'E.
std::optional<PointCell> read_compass_point(std::string_view cell) {
    const std::size_t letter = cell.find_first_of("nsew");
    if (letter == nowhere || letter + 1 == cell.size() || !is_compass_letter(cell.back())) {
        return std::nullopt;
    }
    const auto is_latitude = [](char c) { return c == 'n' || c == 's'; };
    const auto first = read_number(cell.substr(0, letter + 1));
    const auto second = read_number(cell.substr(min(cell.find_first_not_of(" ,", letter + 1), cell.size())));
    if (!first || !second || is_latitude(cell[letter]) == is_latitude(cell.back())) {
        return std::nullopt;
    }
    return PointCell{*first, *second, is_latitude(cell[letter]) ? PointOrder::north_first : PointOrder::east_first};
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
    replace_all(text, "\u00a0", " ");
    replace_all(text, "\u202f", " ");
    text = trim(text);
    const bool has_degree_sign = text.find("\u00b0") != nowhere || text.find("\u00ba") != nowhere;
    char letter = '\0';
    if (text.size() > 1 && is_compass_letter(text.back()) && text[0] != '-') {
        letter = text.back();
        text = trim(std::string_view(text).substr(0, text.size() - 1));
    } else if (has_degree_sign && is_compass_letter(text[0])) {
        letter = text[0];  // Without the sign, S12 is a name.
        text = trim(std::string_view(text).substr(1));
    }
    const bool has_parts =
        has_degree_sign || (letter != '\0' && std::isupper(letter) != 0 && text.find_first_of(" :-d") != nowhere);
    std::optional<double> value = has_parts ? read_sexagesimal(text) : std::nullopt;
    if (!value) {
        value = read_plain(text.substr(0, text.ends_with("\u00b0") ? text.size() - 2 : nowhere), decimal_mark);
    }
    return value && letter != '\0' && std::string_view("SWsw").find(letter) != nowhere ? -*value : value;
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
    const bool named_notation = plain.find("point") != nowhere;
    if (const std::optional<PointCell> point = named_notation ? std::nullopt : read_compass_point(plain)) {
        return point;
    }
    cell = within_brackets(plain).value_or("");
    for (const char separator : {';', ' ', ','}) {
        Names parts = split(trim(cell), separator);
        std::erase(parts, "");
        // A third number is a height, but only a named notation tells it from decimal commas.
        if (parts.size() == 2 || (parts.size() > 2 && parts.size() <= 4 && named_notation)) {
            parts[0].resize(parts[0].size() - (parts[0].ends_with(',') ? 1 : 0));
            const auto first = read_number(parts[0]);
            const auto second = read_number(parts[1]);
            if (first && second) {
                return PointCell{*first, *second, named_notation ? PointOrder::east_first : PointOrder::unknown};
            }
        }
    }
    return std::nullopt;
}

std::vector<PointCell> read_path(std::string_view cell) {
    const std::string opening = lower_case(cell.substr(0, min(cell.find('('), std::size_t{40})));
    const bool is_wkt =
        opening.find("linestring") != nowhere && cell.ends_with(')') &&
        (opening.starts_with("linestring") || opening.starts_with("multi") || opening.starts_with("srid="));
    const bool is_list =
        cell.size() > 4 && cell[0] == '[' && cell.ends_with(']') && trim(cell.substr(1)).find_first_of("[(") == 0;
    if (!is_wkt && !is_list) {
        return {};
    }
    std::vector<PointCell> points;
    std::vector<double> numbers;
    for (std::size_t at = is_wkt ? min(cell.find('('), cell.size()) : 0; at < cell.size();) {
        const std::size_t end = cell.find_first_of(" ,()[]", at);
        if (end > at) {
            const std::optional<double> number = parse_number(cell.substr(at, end - at));
            if (!number) {
                return {};
            }
            numbers.push_back(*number);
        }
        if (cell[end] == ')' || cell[end] == ']' || (is_wkt && cell[end] == ',')) {
            if (numbers.size() >= 2) {
                // Python's tuples are as often the other way round.
                points.push_back({numbers[0], numbers[1],
                                  is_wkt || cell[end] == ']' ? PointOrder::east_first : PointOrder::unknown});
            }
            numbers.clear();
        }
        at = end + 1;
    }
    return points;
}

std::optional<PointCell> first_point(std::string_view cell) {
    const std::vector<PointCell> path = read_path(cell);
    return path.empty() ? read_point(cell) : path[0];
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
    if (!read_path(cell).empty()) {
        return CellKind::path;
    }
    return read_point(cell) ? CellKind::point : CellKind::text;
}

}  // namespace skybid::table
