#pragma once

#include "host/io/table/reading.hpp"

namespace skybid::table {

/// What the user's keys and the columns' names propose for each part of a reading, the likeliest first.
struct NamedColumns {
    NamedColumns(const Layout& layout, const Keys& keys);

    /// Every combination, up to a limit.
    [[nodiscard]] std::vector<Reading> readings() const;

    std::vector<Positions> positions;
    std::vector<Clock> clocks;
    std::vector<int> ids;  ///< Holds `none` if no column is named.
    Names doubts;          ///< Why there is not exactly one of each.
};

}  // namespace skybid::table
