#pragma once

#include <deque>
#include <functional>
#include <optional>
#include <unordered_map>
#include <utility>

#include "host/io/table/roles.hpp"

namespace skybid::table {

/// A position as the file gives it.
struct Record {
    double east;
    double north;
    i64 microseconds;
    u32 mover;
    u32 ends_trip;  ///< 1 if the record before it started this trip.
};

/// Gathers the positions of one table or several.
class Records {
  public:
    using OnProgress = std::function<void(double bytes_done, double bytes_in_all)>;

    Records(Contents contents, std::optional<Field> columns) : contents_(contents), columns_(columns) {}

    void read(InputText& input, const OnProgress& on_progress);

    /// Once all files are read: settles whether x and y are degrees or metres, and drops impossible positions.
    void finish();

    std::deque<Record> rows;  ///< A deque grows without copying, which halves the peak memory.
    u32 movers = 0;
    Units units = Units::undecided;
    Layout layout;  ///< These two are the first file's.
    Roles roles;
    u64 skipped = 0;
    std::string first_skipped;  ///< "file:line"

  private:
    class FileReader;

    void settle_units();

    Contents contents_;
    std::optional<Field> columns_;
    std::unordered_map<std::string, u32> ids_;
};

/// The median of each coordinate.
[[nodiscard]] std::pair<double, double> median_position(const std::deque<Record>& rows);

}  // namespace skybid::table
