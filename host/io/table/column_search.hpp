#pragma once

#include "host/base/numbers.hpp"
#include "host/io/table/reading.hpp"

namespace skybid::table {

using Candidates = std::vector<int>;

template <class Test>
Candidates columns_where(const Layout& layout, Test test) {
    Candidates found;
    for (int i = 0; i < count_of(layout.columns); ++i) {
        if (test(layout.columns[i])) {
            found.push_back(i);
        }
    }
    return found;
}

/// With no time of day.
[[nodiscard]] bool is_date(const Column& column);

/// A time column with the date that belongs to it, if that is in another.
[[nodiscard]] TimeColumns with_date(const Layout& layout, int time, const std::string& format);

/// The column that an entry of `columns` means.
[[nodiscard]] int resolve_column(const Layout& layout, const Field& reference);

}  // namespace skybid::table
