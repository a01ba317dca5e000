#include "host/io/table/layout.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <optional>
#include <utility>

#include "host/base/error.hpp"
#include "host/base/node.hpp"
#include "host/base/numbers.hpp"

namespace skybid::table {
namespace {

constexpr int most_columns = 2000;

struct SampleRow {
    Names cells;
    long line = 0;
    int values = 0;  ///< A point counts as two.
};

struct Sample {
    char separator = ',';
    std::vector<SampleRow> rows;
    int width = 0;  ///< Of most rows with values.
    std::size_t value_bytes = 0;
};

template <class Key>
Key commonest(const std::map<Key, int>& counts, Key fallback) {
    const auto best = std::max_element(counts.begin(), counts.end(),
                                       [](const auto& a, const auto& b) { return a.second < b.second; });
    return best == counts.end() ? fallback : best->first;
}

int usual_width(const std::vector<SampleRow>& rows) {
    std::map<int, int> widths;
    for (const SampleRow& row : rows) {
        widths[count_of(row.cells)] += row.values >= 2 ? 1000 : row.values;
    }
    return commonest(widths, 0);
}

/// The first rows under one separator. The right separator is the one that leaves the most text in numbers and dates.
Sample take_sample(InputText& input, char separator) {
    Sample sample{.separator = separator};
    CsvSplitter splitter(input.bytes().path(), separator, [&](Cells cells, long line) {
        if (count_of(sample.rows) == sampled_rows) {
            return;
        }
        cells = cells.first(min(count_of(cells), most_columns));
        SampleRow& row = sample.rows.emplace_back(SampleRow{{cells.begin(), cells.end()}, line});
        for (const std::string& cell : cells) {
            const CellKind kind = kind_of(cell);
            row.values += kind == CellKind::point || kind == CellKind::path ? 2 : is_value(kind) ? 1 : 0;
            const bool could_be_two_cells =
                kind == CellKind::point && cells.size() == 1 && cell.find_first_of("([") == std::string::npos;
            // A point earns less than a number, or `0;47,003;8,001` could as well be points between commas.
            const std::size_t earned = cell.size() + (kind == CellKind::point ? 0 : 1);
            sample.value_bytes += !is_value(kind) ? 0 : could_be_two_cells ? cell.size() / 2 : earned;
        }
    });
    input.rewind();
    std::string_view piece;
    while (count_of(sample.rows) < sampled_rows && input.bytes().position() < (4 << 20) &&
           !(piece = input.next()).empty()) {
        splitter.feed(piece);
    }
    splitter.feed(piece.empty() ? "\n" : "");
    input.rewind();
    sample.width = usual_width(sample.rows);
    return sample;
}

Sample best_sample(InputText& input) {
    std::optional<Sample> best;
    for (const char separator : {',', ';', '\t', '|', ' '}) {
        Sample sample = take_sample(input, separator);
        // Blanks part a date from its clock at no loss, so they must do clearly better.
        if (!best || static_cast<double>(sample.value_bytes) >
                         (separator == ' ' ? 1.02 : 1) * static_cast<double>(best->value_bytes)) {
            best = std::move(sample);
        }
    }
    return *best;
}

int header_score(const SampleRow& row, int width, const Names& known_names) {
    int score = 0;
    for (const std::string& cell : row.cells) {
        score += find_name(known_names, lower_case(cell)) != none ? 4
                 : interpret(cell).meaning != Meaning::nothing    ? 2
                                                                  : 0;
    }
    if (row.values >= 2 || count_of(row.cells) < min(width, 2)) {
        return 0;
    }
    return count_of(row.cells) == width ? 2 * score + 1 : score;
}

/// The row that names the columns, or `none`. It stands before the second full row of values, so one such may be in a
/// preamble.
int find_header(const Sample& sample, const Names& known_names) {
    int header = none;
    int best = 0;
    int full_rows = 0;
    for (int i = 0; i < count_of(sample.rows) && full_rows < 2; ++i) {
        const SampleRow& row = sample.rows[i];
        const int score = header_score(row, sample.width, known_names);
        // Of two rows that score alike, one that holds a value is damaged data.
        if (score >= max(best + min(row.values, 1), 1) && (score > 1 || (full_rows == 0 && row.values == 0))) {
            header = i;
            best = score;
        }
        full_rows += row.values >= 2 && count_of(row.cells) == sample.width ? 1 : 0;
    }
    return header;
}

bool numbers_the_rows(const Column& column) {
    double before = -1;
    return std::all_of(column.sample.begin(), column.sample.end(), [&](const std::string& cell) {
        const double value = parse_number(cell).value_or(0.5);
        return value == std::floor(value) && value > std::exchange(before, value);
    });
}

void gather_columns(Layout& layout, std::span<const SampleRow> rows, int width) {
    layout.columns.resize(width);
    for (int i = 0; i < width; ++i) {
        std::map<CellKind, int> kinds;
        for (const SampleRow& row : rows) {
            if (i < count_of(row.cells) && !row.cells[i].empty() && row.values > 0) {
                layout.columns[i].sample.push_back(row.cells[i]);
                ++kinds[kind_of(row.cells[i])];
            }
        }
        // Marks for a missing value, such as NA, must not turn a column of numbers into text.
        kinds[CellKind::text] /= 4;
        layout.columns[i].kind = layout.columns[i].sample.empty() ? CellKind::empty : commonest(kinds, CellKind::text);
    }
}

void name_columns(Layout& layout, const SampleRow& header) {
    Names names = header.cells;
    int width = count_of(layout.columns);
    while (width > count_of(names) && layout.columns[width - 1].kind == CellKind::empty) {
        --width;
    }
    const bool ends_in_text = layout.columns[width - 1].kind == CellKind::text;
    if (count_of(names) + 1 == width && numbers_the_rows(layout.columns[0]) && !ends_in_text) {
        names.insert(names.begin(), "");  // As R writes row names.
    } else if (!ends_in_text && (count_of(names) < width || (layout.separator == ' ' && count_of(names) > width))) {
        reject(
            "{}:{}: the header has {} names, but the rows have {} cells, as in `{}`; give each column one name, and "
            "quote cells that hold the separator",
            layout.path, header.line, names.size(), width, layout.first_row);
    }
    layout.columns.resize(names.size());
    for (int i = 0; i < count_of(names); ++i) {
        layout.columns[i].name = names[i];
        layout.columns[i].title = interpret(names[i]);
    }
}

}  // namespace

std::string Layout::refer_to(int column) const {
    const std::string& name = columns[column].name;
    const auto alike = std::count_if(columns.begin(), columns.end(),
                                     [&](const Column& other) { return lower_case(other.name) == lower_case(name); });
    return name.empty() || alike > 1 ? std::to_string(column + 1) : to_json(name);
}

Names join_dates_and_clocks(Cells cells) {
    Names joined;
    for (const std::string& cell : cells) {
        const bool is_clock = cell.find(':') <= 2 && !joined.empty() && kind_of(joined.back()) == CellKind::date;
        if (is_clock || (!joined.empty() && (lower_case(cell) == "am" || lower_case(cell) == "pm"))) {
            joined.back() += " " + cell;
        } else {
            joined.push_back(cell);
        }
    }
    return joined;
}

double typical_size(const Column& column, bool second) {
    std::vector<double> sizes;
    for (const std::string& cell : column.sample) {
        const auto point = column.kind == CellKind::number ? std::nullopt : first_point(cell);
        sizes.push_back(std::abs(point ? (second ? point->second : point->first) : read_number(cell).value_or(0)));
    }
    std::sort(sizes.begin(), sizes.end());
    return sizes.empty() ? 0 : sizes[sizes.size() / 2];
}

PointOrder point_order(const Column& column) {
    for (const std::string& cell : column.sample) {
        if (const std::optional<PointCell> point = first_point(cell)) {
            return point->order;
        }
    }
    return PointOrder::unknown;
}

int Layout::names_known(const Names& given_names) const {
    return static_cast<int>(std::ranges::count_if(columns, [&](const Column& column) {
        return column.title.meaning != Meaning::nothing || find_name(given_names, lower_case(column.name)) != none;
    }));
}

Layout layout_of(std::string path, const Names& names, const std::vector<Names>& rows) {
    Layout layout{.path = std::move(path), .has_header = true, .first_row = excerpt(join(rows[0], ","), 200)};
    std::vector<SampleRow> sample;
    sample.reserve(rows.size());
    for (const Names& cells : rows) {
        sample.push_back({cells, 0, 2});
    }
    gather_columns(layout, sample, count_of(names));
    name_columns(layout, {names});
    return layout;
}

Layout detect_layout(InputText& input, const Keys& keys) {
    Sample sample = keys.separator ? take_sample(input, *keys.separator) : best_sample(input);
    Layout layout{.path = input.bytes().path(), .separator = sample.separator};
    for (SampleRow& row : sample.rows) {
        if (row.values < 2 && (row.cells[0].starts_with('#') || row.cells[0].starts_with('%'))) {
            row.cells[0] = trim(std::string_view(row.cells[0]).substr(1));
            row.cells.erase(
                row.cells.begin(),
                row.cells.begin() + (layout.separator == ' ' && row.cells[0].empty() && row.cells.size() > 1 ? 1 : 0));
        }
    }
    const int header = find_header(sample, keys.column_names);
    layout.has_header = header != none;
    layout.clock_joins_date =
        layout.separator == ' ' && layout.has_header && count_of(sample.rows[header].cells) < sample.width;
    if (layout.clock_joins_date) {
        for (SampleRow& row : sample.rows) {
            row.cells = join_dates_and_clocks(row.cells);
        }
        sample.width = usual_width(sample.rows);
    }
    const auto first = std::find_if(sample.rows.begin() + (header + 1), sample.rows.end(), [&](const SampleRow& row) {
        return row.values >= 2 && (layout.has_header || count_of(row.cells) == sample.width);
    });
    if (first == sample.rows.end()) {
        reject(
            "{} has no rows with positions{}", layout.path,
            sample.rows.empty() ? ": it is empty" : "; it starts with `" + excerpt(join(sample.rows[0].cells)) + "`");
    }
    layout.first_line = layout.has_header ? sample.rows[header].line + 1 : first->line;
    layout.first_row = excerpt(join(first->cells, {&layout.separator, 1}), 200);
    gather_columns(layout, {first, sample.rows.end()}, sample.width);
    if (layout.has_header) {
        name_columns(layout, sample.rows[header]);
    }
    return layout;
}

}  // namespace skybid::table
