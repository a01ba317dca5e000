#pragma once

#include <deque>
#include <unordered_map>
#include <utility>

#include "host/io/table/time_reader.hpp"

namespace skybid::table {

/// A position as the file gives it.
struct Record {
    double east;
    double north;
    i64 microseconds;
    u32 mover;
    u32 continues;  ///< 1 if the mover came straight from its record before, however long that took.
};

/// The positions of one table or several, under one reading.
struct Records {
    std::deque<Record> rows;  ///< A deque grows without copying, which halves the peak memory.
    u32 movers = 0;
    std::unordered_map<std::string, u32> ids;
    DayEvidence days;
    u64 rows_read = 0;  ///< Of the tables; one may hold several positions.
    u64 skipped = 0;
    u64 unreadable_times = 0;   ///< Among those.
    std::string first_skipped;  ///< "file:line"
};

/// Adds one table's rows.
class RowReader {
  public:
    RowReader(Records& all, const Layout& layout, const Reading& reading);

    void take(Cells cells, long line);

  private:
    [[nodiscard]] bool is_aligned(Cells cells) const;
    [[nodiscard]] bool add(Cells cells, long line);
    [[nodiscard]] bool add_path(std::string_view cell, Record start);
    [[nodiscard]] bool read_position(Cells cells, const PositionColumns& columns, Record& record) const;
    [[nodiscard]] bool read_time(Cells cells, std::size_t end, long line, Record& record);
    [[nodiscard]] bool set_point(double first, double second, bool north_first, Record& record) const;
    [[nodiscard]] u32 mover_of(Cells cells);
    [[nodiscard]] i64 microseconds_of(u64 step) const;

    Records& all_;
    const Layout& layout_;
    const Reading& reading_;
    bool is_of_paths_;
    std::vector<char> marks_;
    std::vector<TimeReader> times_;
    int needed_cells_ = 0;
    bool text_before_ = false;
    bool text_after_ = false;
    std::string last_id_;
    std::optional<u32> last_mover_;
    std::unordered_map<u32, u64> steps_;  ///< Each mover's rows so far, where they are its only clock.
};

/// False for (0, 0) too, which receivers write when they have no position.
[[nodiscard]] bool is_on_earth(double longitude, double latitude);

/// The median of each coordinate.
[[nodiscard]] std::pair<double, double> median_position(const std::deque<Record>& rows);

}  // namespace skybid::table
