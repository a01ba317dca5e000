#include "host/io/table/guess.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "host/base/numbers.hpp"
#include "host/io/table/column_names.hpp"

namespace skybid::table {

bool holds_time(CellKind kind) { return kind == CellKind::moment || kind == CellKind::clock || kind == CellKind::date; }

double typical_size(const Column& column, bool second) {
    std::vector<double> sizes;
    for (const std::string& cell : column.sample) {
        const auto point = column.kind == CellKind::point ? read_point(cell) : std::nullopt;
        sizes.push_back(std::abs(point ? (second ? point->second : point->first) : read_number(cell).value_or(0)));
    }
    std::sort(sizes.begin(), sizes.end());
    return sizes.empty() ? 0 : sizes[sizes.size() / 2];
}

std::size_t distinct_cells(const Column& column) { return std::set(column.sample.begin(), column.sample.end()).size(); }

void guess_the_rest(const Layout& layout, Contents contents, Roles& roles) {
    std::set<int> used;
    for (const FixColumns& fix : roles.fixes) {
        used.insert({fix.east, fix.north, fix.time, fix.date, roles.id});
    }
    const auto take = [&](int& role, auto test) {
        for (int c = 0; c < count_of(layout.columns) && role == none; ++c) {
            role = test(layout.columns[c]) && used.insert(c).second ? c : none;
        }
    };
    const auto is_number = [](const Column& c) { return c.kind == CellKind::number; };
    const auto fractional = [&](const Column& c) {
        return is_number(c) && typical_size(c) != std::floor(typical_size(c));
    };
    for (FixColumns& fix : roles.fixes) {
        if (contents == Contents::trace) {
            take(fix.time, [](const Column& c) { return holds_time(c.kind); });
            take(fix.time, [&](const Column& c) { return is_number(c) && typical_size(c) > 1e8; });
        }
        take(fix.east,
             [&](const Column& c) { return fractional(c) && typical_size(c) > 90 && typical_size(c) <= 180; });
        take(fix.north, [&](const Column& c) { return fractional(c) && typical_size(c) <= 90; });
        take(fix.east, [&](const Column& c) { return fractional(c) && typical_size(c) <= 180; });
        const bool named_degrees =
            (fix.north != none && interpret(layout.columns[fix.north].name).meaning == Meaning::latitude) ||
            (fix.east != none && interpret(layout.columns[fix.east].name).meaning == Meaning::longitude);
        if (!named_degrees && (fix.east == none || fix.north == none)) {
            roles.units = Units::metres;
        }
        for (int* role : {&fix.east, &fix.north}) {
            take(*role, fractional);
            take(*role, is_number);
        }
        if (contents == Contents::trace) {
            take(fix.time, [&](const Column& c) { return is_number(c) && distinct_cells(c) * 2 > c.sample.size(); });
        }
    }
    if (contents == Contents::trace && !layout.has_header) {
        take(roles.id, [&](const Column& c) { return &c == layout.columns.data(); });
    }
}

}  // namespace skybid::table
