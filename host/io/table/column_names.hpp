#pragma once

#include <string_view>

#include "host/io/table/keys.hpp"

namespace skybid::table {

enum class Meaning { nothing, id, time, latitude, longitude, x, y, point, latitude_longitude, longitude_latitude };

/// Which end of a trip a column describes.
enum class TripEnd { neither, start, end };

struct ColumnName {
    Meaning meaning = Meaning::nothing;
    TripEnd end = TripEnd::neither;
    bool plain = false;           ///< Nothing qualifies it: `time`, but not `travel_time`.
    double seconds_per_unit = 0;  ///< If the name gives a time's unit,
    std::optional<Unit> unit;     ///< or a length's.
    bool names_a_mover = false;
};

/// What a header cell means, in any letter case and with any punctuation.
[[nodiscard]] ColumnName interpret(std::string_view name);

}  // namespace skybid::table
