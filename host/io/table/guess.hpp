#pragma once

#include "host/io/table/roles.hpp"

/// What a column's values suggest where its name says nothing.
namespace skybid::table {

[[nodiscard]] bool holds_time(CellKind kind);

/// The median size of a column's numbers, or of one coordinate of its points.
[[nodiscard]] double typical_size(const Column& column, bool second = false);

[[nodiscard]] std::size_t distinct_cells(const Column& column);

/// Fills the roles that are still open. Only for the line that an error suggests: no file is read by a guess.
void guess_the_rest(const Layout& layout, Contents contents, Roles& roles);

}  // namespace skybid::table
