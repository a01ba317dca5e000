#include "host/base/table.hpp"

#include "host/base/error.hpp"
#include "host/base/numbers.hpp"

namespace skybid {
namespace {

template <class Column>
const Column& named(const std::vector<Column>& columns, std::string_view name) {
    // From the end, since a swept parameter may share a column's name.
    for (auto column = columns.rbegin(); column != columns.rend(); ++column) {
        if (column->name == name) {
            return *column;
        }
    }
    fail("the table has no column {}", name);
}

}  // namespace

const Table::Key& Table::key(std::string_view column) const { return named(keys, column); }

const std::vector<double>& Table::values(std::string_view column) const { return named(numbers, column).values; }

void Table::add_row(std::span<const int> first_codes, std::initializer_list<int> codes,
                    std::initializer_list<double> values) {
    SKYBID_EXPECT(first_codes.size() + codes.size() == keys.size() && values.size() == numbers.size());
    auto key = keys.begin();
    for (const std::span<const int> part : {first_codes, std::span(codes)}) {
        for (const int code : part) {
            (key++)->codes.push_back(code);
        }
    }
    auto column = numbers.begin();
    for (const double value : values) {
        (column++)->values.push_back(value + 0.0);  // Never a negative zero.
    }
}

}  // namespace skybid
