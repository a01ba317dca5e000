#include "host/io/table/records.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "host/base/numbers.hpp"

namespace skybid::table {

bool is_on_earth(double longitude, double latitude) {
    return std::abs(longitude) <= 180 && std::abs(latitude) <= 90 && (longitude != 0 || latitude != 0);
}

RowReader::RowReader(Records& all, const Layout& layout, const Reading& reading)
    : all_(all), layout_(layout), reading_(reading), is_of_paths_(reading.is_of_paths(layout)) {
    for (int i = 0; i < count_of(layout.columns); ++i) {
        needed_cells_ = reading.uses(i) ? i + 1 : needed_cells_;
    }
    marks_.resize(layout.columns.size());
    for (const PositionColumns& end : reading.positions.ends) {
        marks_[end.east] = decimal_mark_of(layout.columns[end.east].sample);
        marks_[end.north] = decimal_mark_of(layout.columns[end.north].sample);
    }
    for (int i = 0; i < count_of(layout.columns); ++i) {
        const CellKind kind = layout.columns[i].kind;
        (i + 1 < needed_cells_ ? text_before_ : text_after_) |= kind == CellKind::text || kind == CellKind::path;
    }
    for (const TimeColumns& end : reading.clock.ends) {
        times_.emplace_back(layout, end, reading.clock.format, all.days);
    }
}

void RowReader::take(Cells cells, long line) {
    if (add(cells, line)) {
        ++all_.rows_read;
    } else if (all_.skipped++ == 0) {
        all_.first_skipped = fmt::format("{}:{}", layout_.path, line);
    }
}

/// A stray or missing separator shifts the cells after it, and a shifted row would be a wrong position.
bool RowReader::is_aligned(Cells cells) const {
    const int width = count_of(layout_.columns);
    if (count_of(cells) <= width) {
        return count_of(cells) >= needed_cells_ &&
               (count_of(cells) == width || layout_.separator != ' ' || text_after_);
    }
    return (text_after_ && !text_before_) ||
           std::all_of(cells.begin() + width, cells.end(), [](const std::string& cell) { return cell.empty(); });
}

bool RowReader::add(Cells cells, long line) {
    if (!is_aligned(cells) || (reading_.id != none && cells[reading_.id].empty())) {
        return false;
    }
    const std::vector<PositionColumns>& ends = reading_.positions.ends;
    std::array<Record, 2> found{};
    found[0].continues = layout_.has_unbroken_paths ? 1 : 0;
    if (is_of_paths_) {
        found[0].mover = mover_of(cells);
        return read_time(cells, 0, line, found[0]) && add_path(cells[ends[0].east], found[0]);
    }
    if (reading_.clock.step_s > 0) {
        found[0].microseconds =
            microseconds_of(steps_[mover_of(cells)]++);  // A row that is skipped takes its time too.
    }
    for (std::size_t end = 0; end < ends.size(); ++end) {
        if (!read_position(cells, ends[end], found[end]) || !read_time(cells, end, line, found[end])) {
            return false;
        }
    }
    if (reading_.is_of_trips() && found[1].microseconds < found[0].microseconds) {
        return false;
    }
    found[0].mover = found[1].mover = mover_of(cells);
    found[1].continues = 1;
    for (std::size_t end = 0; end < ends.size(); ++end) {
        all_.rows.push_back(found[end]);
    }
    return true;
}

bool RowReader::add_path(std::string_view cell, Record start) {
    const std::size_t before = all_.rows.size();
    u64 step = 0;
    for (const PointCell& point : read_path(cell)) {
        Record record = start;
        record.microseconds += microseconds_of(step++);
        record.continues = all_.rows.size() > before ? 1 : 0;
        if (set_point(point.first, point.second, reading_.positions.ends[0].north_first, record)) {
            all_.rows.push_back(record);
        }
    }
    return all_.rows.size() > before;
}

i64 RowReader::microseconds_of(u64 step) const {
    return std::llround(min(static_cast<double>(step) * reading_.clock.step_s * 1e6, 1e18));
}

u32 RowReader::mover_of(Cells cells) {
    if (reading_.id == none) {
        if (!last_mover_ || reading_.is_of_trips() || is_of_paths_) {
            last_mover_ = all_.movers++;
        }
    } else if (!last_mover_ || cells[reading_.id] != last_id_) {
        last_id_ = cells[reading_.id];
        const auto [entry, added] = all_.ids.try_emplace(last_id_, all_.movers);
        all_.movers += added ? 1 : 0;
        last_mover_ = entry->second;
    }
    return *last_mover_;
}

bool RowReader::set_point(double first, double second, bool north_first, Record& record) const {
    constexpr double largest = 1e8;
    record.east = north_first ? second : first;
    record.north = north_first ? first : second;
    return reading_.positions.unit == Unit::degrees
               ? is_on_earth(record.east, record.north)
               : std::abs(record.east) <= largest && std::abs(record.north) <= largest;
}

bool RowReader::read_position(Cells cells, const PositionColumns& columns, Record& record) const {
    if (columns.east == columns.north) {
        const std::optional<PointCell> point = read_point(cells[columns.east]);
        return point && set_point(point->first, point->second, columns.north_first, record);
    }
    return set_point(read_number(cells[columns.east], marks_[columns.east]).value_or(undefined),
                     read_number(cells[columns.north], marks_[columns.north]).value_or(undefined), false, record);
}

bool RowReader::read_time(Cells cells, std::size_t end, long line, Record& record) {
    if (times_.empty()) {
        return true;
    }
    const std::optional<i64> microseconds = times_[end].read(cells, line);
    record.microseconds = microseconds.value_or(0);
    // Such a cell may say NA, or it may be a time that this reading does not fit.
    const std::string& cell = cells[reading_.clock.ends[end].time];
    all_.unreadable_times += !microseconds && cell.find_first_of("123456789") != std::string::npos ? 1 : 0;
    return microseconds.has_value();
}

std::pair<double, double> median_position(const std::deque<Record>& rows) {
    const auto median = [&](double Record::*coordinate) {
        std::vector<double> values;
        values.reserve(rows.size());
        for (const Record& row : rows) {
            values.push_back(row.*coordinate);
        }
        const auto middle = values.begin() + count_of(values) / 2;
        std::nth_element(values.begin(), middle, values.end());
        return values.size() % 2 == 1 ? *middle : (*middle + *std::max_element(values.begin(), middle)) / 2;
    };
    return {median(&Record::east), median(&Record::north)};
}

}  // namespace skybid::table
