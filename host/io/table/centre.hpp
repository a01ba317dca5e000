#pragma once

#include "host/io/table/tracks.hpp"

namespace skybid::table {

/// The one that the user gave, or else the median.
[[nodiscard]] Point choose_centre(const std::optional<Field>& given, const std::deque<Record>& rows, Unit unit);

/// Assembles the tracks around that centre, and tells the dataset its busiest spot.
[[nodiscard]] TrackFindings assemble_around(const std::optional<Field>& given, const Records& records, Unit unit,
                                            Dataset& data);

}  // namespace skybid::table
