#pragma once

#include "host/io/table/projection.hpp"

namespace skybid::table {

struct PlaceFindings {
    u64 repeats = 0;  ///< Rows at the position of an earlier one.
    u64 strays = 0;
};

/// Fills `data.places`, and leaves in `rows` only those that it has used.
[[nodiscard]] PlaceFindings assemble_places(std::deque<Record>& rows, Unit unit, Dataset& data);

}  // namespace skybid::table
