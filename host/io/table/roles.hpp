#pragma once

#include <optional>

#include "host/base/field.hpp"
#include "host/io/table/layout.hpp"

namespace skybid::table {

enum class Units { degrees, metres, undecided };
enum class Contents { places, trace };

/// The columns of one fix. If `east` and `north` are the same, one cell holds the point.
struct FixColumns {
    int east = none;
    int north = none;
    int time = none;
    int date = none;  ///< Where `time` holds only the time of day.
    bool north_first = false;
};

/// Which column holds what.
struct Roles {
    int id = none;
    Units units = Units::undecided;
    std::vector<FixColumns> fixes;  ///< Two for a table of trips.

    /// As the user would write it under [data].
    [[nodiscard]] std::string columns_line(const Layout& layout) const;
};

/// The lower-case column names in the user's `columns`, whose form this also checks.
[[nodiscard]] Names names_in(const std::optional<Field>& columns);

/// Takes what `columns` says and finds the rest by name. What is missing or ambiguous is an error with a line to add.
[[nodiscard]] Roles assign_roles(const Layout& layout, Contents contents, const std::optional<Field>& columns);

}  // namespace skybid::table
