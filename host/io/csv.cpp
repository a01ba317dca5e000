#include "host/io/csv.hpp"

#include <csv.h>

#include <algorithm>
#include <utility>

#include "host/base/error.hpp"
#include "host/base/numbers.hpp"

namespace skybid {

CsvSplitter::CsvSplitter(std::string source, char separator, OnRow on_row)
    : source_(std::move(source)),
      separator_(separator),
      on_row_(std::move(on_row)),
      parser_(new csv_parser{}, [](csv_parser* parser) {
          csv_free(parser);
          delete parser;
      }) {
    csv_init(parser_.get(), 0);
    csv_set_delim(parser_.get(), separator);
    csv_set_blk_size(parser_.get(), 1 << 16);
}

// libcsv is C, so its callbacks only collect: an exception must not pass through it.
void CsvSplitter::take_cell(void* text, std::size_t size, void* self) {
    auto& splitter = *static_cast<CsvSplitter*>(self);
    const std::string_view cell = size == 0 ? "" : trim({static_cast<const char*>(text), size});
    if (cell.empty() && splitter.separator_ == ' ') {
        return;
    }
    if (splitter.used_ == splitter.cells_.size()) {
        splitter.cells_.emplace_back();
    }
    splitter.cells_[splitter.used_++] = cell;
}

void CsvSplitter::end_row(int /*terminator*/, void* self) { static_cast<CsvSplitter*>(self)->row_ended_ = true; }

void CsvSplitter::deliver() {
    const Cells cells(cells_.data(), std::exchange(used_, 0));
    row_ended_ = false;
    row_bytes_ = 0;
    if (std::any_of(cells.begin(), cells.end(), [](const std::string& cell) { return !cell.empty(); })) {
        on_row_(cells, row_line_);
    }
}

void CsvSplitter::feed_line(std::string_view part) {
    constexpr std::size_t longest_row = 4 << 20;
    if (row_bytes_ == 0 && trim(part).empty() && part.ends_with('\n')) {
        return;
    }
    if (row_bytes_ == 0) {
        row_line_ = line_;
    }
    row_bytes_ += part.size();
    if (row_bytes_ > longest_row) {
        reject("{}:{}: this row is longer than 4 MB; is a closing quote missing?", source_, row_line_);
    }
    std::string spaced;
    if (separator_ == ' ' && part.find('\t') != std::string_view::npos) {
        spaced = part;
        std::replace(spaced.begin(), spaced.end(), '\t', ' ');
        part = spaced;
    }
    if (csv_parse(parser_.get(), part.data(), part.size(), take_cell, end_row, this) != part.size()) {
        fail("cannot read {}: {}", source_, csv_strerror(csv_error(parser_.get())));
    }
    if (row_ended_) {
        deliver();
    }
}

void CsvSplitter::feed(std::string_view text) {
    while (!text.empty()) {
        const std::size_t end = text.find('\n');
        const std::string_view part = text.substr(0, end == std::string_view::npos ? end : end + 1);
        feed_line(part);
        line_ += part.ends_with('\n') ? 1 : 0;
        text.remove_prefix(part.size());
    }
}

void CsvSplitter::finish() {
    feed("\n");
    csv_set_opts(parser_.get(), CSV_STRICT | CSV_STRICT_FINI);
    if (csv_fini(parser_.get(), take_cell, end_row, this) != 0) {
        reject("{}:{}: a quote opens in this row and never closes", source_, row_line_);
    }
    deliver();
}

CsvLine& CsvLine::text(std::string_view cell) {
    const bool formula =
        !cell.empty() && std::string_view("=+-@\t\r").find(cell[0]) != std::string_view::npos && !parse_number(cell);
    const bool quoted = cell.find_first_of(",\"\r\n") != std::string_view::npos;
    line_ += quoted ? "\"" : "";
    line_ += formula ? "'" : "";
    for (const char c : cell) {
        line_.append(c == '"' ? 2 : 1, c);
    }
    line_ += quoted ? "\"," : ",";
    return *this;
}

CsvLine& CsvLine::texts(const Names& cells) {
    for (const std::string& cell : cells) {
        text(cell);
    }
    return *this;
}

CsvLine& CsvLine::number(double value) {
    if (is_defined(value)) {
        fmt::format_to(std::back_inserter(line_), "{}", value + 0.0);
    }
    line_ += ',';
    return *this;
}

CsvLine& CsvLine::numbers(std::initializer_list<double> values) {
    for (const double value : values) {
        number(value);
    }
    return *this;
}

std::string CsvLine::end() const { return line_.substr(0, line_.size() - 1) + '\n'; }

}  // namespace skybid
