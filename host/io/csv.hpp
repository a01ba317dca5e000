#pragma once

#include <functional>
#include <memory>
#include <span>

#include "host/base/text.hpp"

struct csv_parser;

namespace skybid {

using Cells = std::span<const std::string>;

/// Splits text into rows of trimmed cells, piece by piece. Rows with nothing in them are passed over.
class CsvSplitter {
  public:
    using OnRow = std::function<void(Cells cells, long line)>;

    /// With ' ' as the separator, any run of blanks separates.
    CsvSplitter(std::string source, char separator, OnRow on_row);

    void feed(std::string_view text);
    void finish();

  private:
    static void take_cell(void* text, std::size_t size, void* self);
    static void end_row(int terminator, void* self);
    void feed_line(std::string_view part);
    void deliver();

    std::string source_;
    char separator_;
    OnRow on_row_;
    std::shared_ptr<csv_parser> parser_;
    Names cells_;
    std::size_t used_ = 0;
    bool row_ended_ = false;
    std::size_t row_bytes_ = 0;
    long line_ = 1;
    long row_line_ = 1;
};

/// Builds one line of a result table.
class CsvLine {
  public:
    /// Text that a spreadsheet would run as a formula gets an apostrophe before it.
    CsvLine& text(std::string_view cell);
    CsvLine& texts(const Names& cells);

    /// With the fewest digits that read back exactly; empty if undefined.
    CsvLine& number(double value);
    CsvLine& numbers(std::initializer_list<double> values);

    [[nodiscard]] std::string end() const;

  private:
    std::string line_;
};

}  // namespace skybid
