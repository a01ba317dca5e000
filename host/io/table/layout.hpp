#pragma once

#include "host/io/csv.hpp"
#include "host/io/input_text.hpp"
#include "host/io/table/cells.hpp"
#include "host/io/table/column_names.hpp"

namespace skybid::table {

inline constexpr int sampled_rows = 300;

struct Column {
    std::string name;
    Names sample;                     ///< Its first cells.
    CellKind kind = CellKind::empty;  ///< That of most of them.
    ColumnName title;                 ///< What its name means.
};

/// The median size of a column's numbers, or of one coordinate of its points.
[[nodiscard]] double typical_size(const Column& column, bool second = false);

/// What its cells say about the order of their two coordinates.
[[nodiscard]] PointOrder point_order(const Column& column);

/// How a table is laid out, judged from its first rows.
struct Layout {
    std::string path;
    char separator = ',';
    bool has_header = false;
    long first_line = 1;            ///< Rows before it are the header and what stands above that.
    bool clock_joins_date = false;  ///< With blanks as separators, "2024-05-01 10:00" is one cell.
    std::vector<Column> columns;
    std::string first_row;            ///< As messages show it.
    std::string code_page;            ///< If the names have shown it.
    bool has_unbroken_paths = false;  ///< A mover goes straight from each fix to the next, however long it takes.
    bool has_local_ids = false;       ///< They only count the movers of this file.

    /// How many columns have a usual name, or one of these.
    [[nodiscard]] int names_known(const Names& given_names) const;

    /// For a message or a `columns` line: the quoted name if it is unique, else the number from 1.
    [[nodiscard]] std::string refer_to(int column) const;
};

/// Names that the user gave mark the header as well as the usual ones do. Rewinds.
[[nodiscard]] Layout detect_layout(InputText& input, const Keys& keys);

/// For rows that another format's reader has made.
[[nodiscard]] Layout layout_of(std::string path, const Names& names, const std::vector<Names>& rows);

/// Applies `Layout::clock_joins_date`.
[[nodiscard]] Names join_dates_and_clocks(Cells cells);

}  // namespace skybid::table
