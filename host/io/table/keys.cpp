#include "host/io/table/keys.hpp"

#include "host/io/input_text.hpp"

namespace skybid::table {
namespace {

const Names& unit_symbols() {
    static const Names symbols{"m", "km", "ft", "degrees"};
    return symbols;
}

char read_separator(const Field& given) {
    const std::string& text = given.text();
    if (text == "tab" || text == "\\t") {
        return '\t';
    }
    if (text == "space") {
        return ' ';
    }
    if (text.size() != 1 || std::string_view(",;\t |:#~^/!*&@$=_").find(text[0]) == std::string_view::npos) {
        given.reject(R"(is no separator; give one mark, such as "," or ";", or "tab" or "space")");
    }
    return text[0];
}

Names names_in(const Field& columns) {
    columns.allow_only({"id", "time", "latitude", "longitude", "x_m", "y_m"});
    Names names;
    for (const std::string& role : columns.keys()) {
        for (const Field& reference : references_in(columns[role])) {
            if (!reference.node().is_number()) {
                names.push_back(lower_case(reference.text()));
            }
        }
    }
    return names;
}

}  // namespace

const std::string& symbol_of(Unit unit) { return unit_symbols()[static_cast<int>(unit)]; }

std::vector<Field> references_in(const Field& entry) {
    return entry.node().as<Node::List>() != nullptr ? entry.items({2, 2}) : std::vector{entry};
}

Keys::Keys(Contents wanted, const Field& table)
    : contents(wanted), columns(table.find("columns")), centre(table.find("centre")) {
    if (columns) {
        column_names = names_in(*columns);
        if ((column("x_m") || column("y_m")) && (column("latitude") || column("longitude"))) {
            columns->reject("mixes degrees and metres; give latitude and longitude, or x_m and y_m");
        }
    }
    if (const auto given = table.find("separator")) {
        separator = read_separator(*given);
    }
    if (const auto given = table.find("encoding")) {
        encoding = given->text();
        if (!is_known_encoding(encoding)) {
            given->reject(R"(is no encoding that this system knows; give one such as "utf-8", "gbk" or "cp1251")");
        }
    }
    if (const auto given = table.find("unit")) {
        unit = static_cast<Unit>(given->choice(unit_symbols()));
    }
    if (const auto given = table.find("time_format")) {
        time_format = given->text();
        if (time_format != "s" && time_format != "ms" &&
            (time_format.find('%') == std::string::npos || time_format.size() > 100)) {
            given->reject(R"(is neither "s", "ms" nor a strftime pattern, such as "%d/%m/%Y %H:%M:%S")");
        }
    }
    if (const auto given = table.find("step_s")) {
        step_s = given->number({1e-4, 1e6});
    }
}

}  // namespace skybid::table
