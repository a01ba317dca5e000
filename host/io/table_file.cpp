#include "host/io/table_file.hpp"

#include <map>

#include "host/base/error.hpp"
#include "host/base/numbers.hpp"
#include "host/base/output_file.hpp"
#include "host/io/csv.hpp"
#include "host/io/input_text.hpp"

namespace skybid {
namespace {

std::string path_of(const Table& table, const std::string& folder) { return folder + "/" + table.name + ".csv"; }

/// One row of a result table, read by column name.
struct FileRow {
    const std::string& path;
    const Names& header;
    Cells cells;
    long line;

    [[nodiscard]] const std::string& cell(std::string_view column) const {
        const int index = find_name(header, column);
        if (index == none || index >= count_of(cells)) {
            reject("{}:{}: the column {} is missing", path, line, column);
        }
        return cells[index];
    }

    [[nodiscard]] double number(std::string_view column) const {
        const std::string& text = cell(column);
        const std::optional<double> value = text.empty() ? undefined : parse_number(text);
        if (!value) {
            reject("{}:{}: {} = {} is not a number", path, line, column, excerpt(text));
        }
        return *value;
    }

    [[nodiscard]] int code(const Table::Key& key, const std::map<std::string, int>& codes) const {
        const std::string& label = cell(key.name);
        if (!codes.contains(label)) {
            reject("{}:{}: {} = {} is not in run.json; {}", path, line, key.name, excerpt(label),
                   suggest(label, key.labels));
        }
        return codes.at(label);
    }
};

void write_lines(const Table& table, const TextSink& write) {
    write(CsvLine().texts(names_of(table.keys)).texts(names_of(table.numbers)).end());
    for (std::size_t row = 0; row < table.rows(); ++row) {
        CsvLine line;
        for (const Table::Key& key : table.keys) {
            line.text(key.labels[key.codes[row]]);
        }
        for (const Table::Numbers& column : table.numbers) {
            line.number(column.values[row]);
        }
        write(line.end());
    }
}

}  // namespace

std::string csv_of(const Table& table) {
    std::string text;
    write_lines(table, [&](std::string_view line) { text += line; });
    return text;
}

void write_table(const Table& table, const std::string& folder) {
    OutputFile file(path_of(table, folder));
    write_lines(table, [&](std::string_view line) { file.write(line); });
    file.commit();
}

void read_table(Table& table, const InputName& file) {
    const std::string& path = file.path;
    std::vector<std::map<std::string, int>> codes(table.keys.size());
    for (int key = 0; key < count_of(codes); ++key) {
        for (const std::string& label : table.keys[key].labels) {
            codes[key].emplace(label, count_of(codes[key]));
        }
    }
    Names header;
    CsvSplitter splitter(path, ',', [&](Cells cells, long line) {
        if (header.empty()) {
            header.assign(cells.begin(), cells.end());
            return;
        }
        const FileRow row{path, header, cells, line};
        for (int key = 0; key < count_of(codes); ++key) {
            table.keys[key].codes.push_back(row.code(table.keys[key], codes[key]));
        }
        for (Table::Numbers& column : table.numbers) {
            column.values.push_back(row.number(column.name));
        }
    });
    InputText input(file, ~u64{0});
    for (std::string_view piece; !(piece = input.next()).empty();) {
        splitter.feed(piece);
    }
    splitter.finish();
}

}  // namespace skybid
