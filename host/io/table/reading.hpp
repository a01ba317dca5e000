#pragma once

#include "host/io/table/keys.hpp"
#include "host/io/table/layout.hpp"

namespace skybid::table {

/// The columns of a position. If they are the same, one cell holds a point or a path.
struct PositionColumns {
    int east = none;
    int north = none;
    bool north_first = false;

    bool operator==(const PositionColumns&) const = default;
};

struct TimeColumns {
    int time = none;
    int date = none;  ///< Where `time` holds only the time of day.

    bool operator==(const TimeColumns&) const = default;
};

/// Where a row has its position, or its two if it is a trip.
struct Positions {
    std::vector<PositionColumns> ends;
    std::optional<Unit> unit;  ///< Left to the values, if nothing says it.
    bool is_stated = false;    ///< Names or keys give the unit, which is then believed at any extent.
};

/// When the mover was there.
struct Clock {
    std::vector<TimeColumns> ends;  ///< Empty if the table has no times.
    std::string format;             ///< As the key `time_format`; empty for the usual spellings.
    double step_s = 0;
};

/// One way to understand a table.
struct Reading {
    Positions positions;
    Clock clock;
    int id = none;

    [[nodiscard]] bool is_of_trips() const { return positions.ends.size() == 2; }
    [[nodiscard]] bool is_of_paths(const Layout& layout) const {
        return layout.columns[positions.ends[0].east].kind == CellKind::path;
    }
    [[nodiscard]] bool uses(int column) const;
    [[nodiscard]] bool has_columns_of(const Reading& other) const {
        return positions.ends == other.positions.ends && clock.ends == other.clock.ends && id == other.id;
    }

    /// As the user would write it under [data], for positions in this unit.
    [[nodiscard]] std::string columns_line(const Layout& layout, Unit unit) const;
};

}  // namespace skybid::table
