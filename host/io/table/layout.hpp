#pragma once

#include "host/io/csv.hpp"
#include "host/io/input_text.hpp"
#include "host/io/table/cells.hpp"

namespace skybid::table {

struct Column {
    std::string name;
    Names sample;                     ///< Its first cells.
    CellKind kind = CellKind::empty;  ///< That of most of them.
};

/// How a table is laid out, judged from its first rows.
struct Layout {
    std::string path;
    char separator = ',';
    bool has_header = false;
    long first_line = 1;            ///< Rows before it are the header and what stands above that.
    bool clock_joins_date = false;  ///< With blanks as separators, "2024-05-01 10:00" is one cell.
    std::vector<Column> columns;
    std::string first_row;  ///< As messages show it.

    /// For a message or a `columns` line: the quoted name if it is unique, else the number from 1.
    [[nodiscard]] std::string refer_to(int column) const;
};

/// `known_names` are column names that the user gave, which mark the header as well as the usual ones do. Rewinds.
[[nodiscard]] Layout detect_layout(InputText& input, const Names& known_names);

/// Applies `Layout::clock_joins_date`.
[[nodiscard]] Names join_dates_and_clocks(Cells cells);

}  // namespace skybid::table
