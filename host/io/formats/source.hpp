#pragma once

#include <functional>
#include <map>

#include "host/io/table/keys.hpp"
#include "host/io/table/layout.hpp"

/// Every data file becomes rows of cells, so that all formats are understood and checked in one way.
namespace skybid::formats {

using table::Contents;

/// Where a format's reader puts its rows.
struct RowSink {
    std::function<void(Cells cells, long line)> on_row;
    std::function<void(double share_done)> on_progress;
    bool is_full = false;                 ///< The reader may stop.
    std::map<std::string, u64> left_out;  ///< Things that are no rows, by their name in the plural.

    void take(Cells cells, long line) const {
        if (!is_full) {
            on_row(cells, line);
        }
    }
};

/// Calls take(piece) for the text from its start, until the sink is full. Returns whether it came to the end.
bool for_each_piece(InputText& input, RowSink& sink, const std::function<void(std::string_view)>& take);

/// A format that is not a plain table.
struct Format {
    Names columns;
    std::function<void(InputText& input, RowSink& sink)> read;
    std::string lack;                 ///< What a file with no rows is without.
    bool has_unbroken_paths = false;  ///< See `Layout`.
};

/// One data file, of any format.
class Source {
  public:
    Source(const InputName& name, const table::Keys& keys);

    [[nodiscard]] const table::Layout& layout() const { return layout_; }
    [[nodiscard]] Digest hash() { return input_.bytes().hash(); }

    /// Gives the rows after the header.
    void read(RowSink& sink);

  private:
    void lay_out_table(const table::Keys& keys);
    void lay_out_format();

    InputText input_;
    std::optional<Format> format_;
    table::Layout layout_;
};

}  // namespace skybid::formats
