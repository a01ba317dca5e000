#include "host/io/table/records.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <tuple>

#include "host/base/error.hpp"
#include "host/base/memory_limit.hpp"
#include "host/base/numbers.hpp"
#include "host/io/table/moments.hpp"
#include "host/io/table/numeric_times.hpp"

namespace skybid::table {
namespace {

/// Thrown to read a file again with the month first.
struct MonthComesFirst {};

bool fits_degrees(double longitude, double latitude) { return std::abs(longitude) <= 180 && std::abs(latitude) <= 90; }

}  // namespace

class Records::FileReader {
  public:
    FileReader(Records& all, const Layout& layout, const Roles& roles, DayOrder order)
        : all_(all), layout_(layout), roles_(roles), order_(order) {
        int last_used = roles.id;
        for (const FixColumns& fix : roles.fixes) {
            last_used = std::max({last_used, fix.east, fix.north, fix.time, fix.date});
        }
        for (int i = 0; i < count_of(layout.columns); ++i) {
            const Column& column = layout.columns[i];
            marks_.push_back(decimal_mark_of(column.sample));
            time_units_.push_back(column.kind == CellKind::number ? seconds_per_unit(column) : 0);
            (i < last_used ? text_before_ : text_after_) |= column.kind == CellKind::text;
        }
        needed_cells_ = last_used + 1;
    }

    void take(Cells cells, long line) {
        if (line < layout_.first_line) {
            return;
        }
        const Names joined = layout_.clock_joins_date ? join_dates_and_clocks(cells) : Names();
        if (!add(layout_.clock_joins_date ? Cells(joined) : cells, line) && all_.skipped++ == 0) {
            all_.first_skipped = fmt::format("{}:{}", layout_.path, line);
        }
    }

    void finish() const {
        if (!swappable_.empty() && !order_proven_) {
            reject(
                "{} could have the day or the month first, and no date in the file settles it; write the dates as "
                "YYYY-MM-DD",
                swappable_);
        }
    }

  private:
    /// A stray or missing separator shifts the cells after it, and a shifted row would be a wrong position.
    [[nodiscard]] bool is_aligned(Cells cells) const {
        const int width = count_of(layout_.columns);
        if (count_of(cells) <= width) {
            return count_of(cells) >= needed_cells_ &&
                   (count_of(cells) == width || layout_.separator != ' ' || text_after_);
        }
        return (text_after_ && !text_before_) ||
               std::all_of(cells.begin() + width, cells.end(), [](const std::string& cell) { return cell.empty(); });
    }

    bool add(Cells cells, long line) {
        std::array<Record, 2> found{};
        bool usable = is_aligned(cells) && (roles_.id == none || !cells[roles_.id].empty());
        for (int i = 0; usable && i < count_of(roles_.fixes); ++i) {
            usable =
                read_position(cells, roles_.fixes[i], found[i]) && read_time(cells, roles_.fixes[i], line, found[i]);
        }
        const bool trip = roles_.fixes.size() == 2;
        if (!usable || (trip && found[1].microseconds < found[0].microseconds)) {
            return false;
        }
        found[0].mover = found[1].mover = mover_of(cells, trip);
        found[1].ends_trip = 1;
        all_.rows.insert(all_.rows.end(), found.begin(), found.begin() + count_of(roles_.fixes));
        return true;
    }

    u32 mover_of(Cells cells, bool trip) {
        if (roles_.id != none) {
            const auto [entry, added] = all_.ids_.try_emplace(cells[roles_.id], all_.movers);
            all_.movers += added ? 1 : 0;
            return entry->second;
        }
        all_.movers += trip || !std::exchange(has_mover_, true) ? 1 : 0;
        return all_.movers - 1;
    }

    bool read_position(Cells cells, const FixColumns& fix, Record& record) const {
        if (fix.east == fix.north) {
            const PointCell point = read_point(cells[fix.east]).value_or(PointCell{undefined, undefined, false});
            record.east = fix.north_first ? point.second : point.first;
            record.north = fix.north_first ? point.first : point.second;
        } else {
            record.east = read_number(cells[fix.east], marks_[fix.east]).value_or(undefined);
            record.north = read_number(cells[fix.north], marks_[fix.north]).value_or(undefined);
        }
        constexpr double largest_m = 1e8;
        return roles_.units == Units::degrees
                   ? fits_degrees(record.east, record.north) && (record.east != 0 || record.north != 0)
                   : std::abs(record.east) <= largest_m && std::abs(record.north) <= largest_m;
    }

    bool read_time(Cells cells, const FixColumns& fix, long line, Record& record) {
        if (fix.time == none) {
            return true;
        }
        if (const double unit = time_units_[fix.time]; unit > 0) {
            const auto microseconds =
                to_microseconds(read_number(cells[fix.time], marks_[fix.time]).value_or(undefined), unit);
            record.microseconds = microseconds.value_or(0);
            return microseconds.has_value();
        }
        const std::string both = fix.date == none ? "" : cells[fix.date] + " " + cells[fix.time];
        const std::string_view text = fix.date == none ? cells[fix.time] : both;
        const std::optional<Moment> moment = read_moment(text, order_);
        if (!moment) {
            if (order_ == DayOrder::day_first && !order_proven_ && read_moment(text, DayOrder::month_first)) {
                throw MonthComesFirst();
            }
            return false;
        }
        order_proven_ = order_proven_ || moment->evidence == OrderEvidence::only_this;
        if (moment->evidence == OrderEvidence::either && swappable_.empty()) {
            swappable_ = fmt::format("{}:{}: {}", layout_.path, line, excerpt(text));
        }
        record.microseconds = moment->microseconds;
        return fix.date == none || (moment->has_date && moment->has_clock);
    }

    Records& all_;
    const Layout& layout_;
    const Roles& roles_;
    DayOrder order_;
    std::vector<char> marks_;
    std::vector<double> time_units_;
    int needed_cells_ = 0;
    bool text_before_ = false;
    bool text_after_ = false;
    bool has_mover_ = false;
    bool order_proven_ = false;
    std::string swappable_;
};

void Records::read(InputText& input, const OnProgress& on_progress) {
    const Layout its_layout = detect_layout(input, names_in(columns_));
    const Roles its_roles = assign_roles(its_layout, contents_, columns_);
    if (roles.fixes.empty()) {
        layout = its_layout;
        roles = its_roles;
        units = roles.units;
    } else if (its_roles.units != roles.units) {
        reject("{} and {} give positions in different ways; use the same columns in all files", layout.path,
               its_layout.path);
    }
    const std::tuple before(rows.size(), movers, skipped);
    const auto read_all = [&](DayOrder order) {
        FileReader reader(*this, its_layout, its_roles, order);
        CsvSplitter splitter(its_layout.path, its_layout.separator,
                             [&](Cells cells, long line) { reader.take(cells, line); });
        for (std::string_view piece; !(piece = input.next()).empty();) {
            splitter.feed(piece);
            // A record, its sorted copy, and an id's entry in the map.
            require_memory(static_cast<double>(rows.size() * (sizeof(Record) + 24) + ids_.size() * 100),
                           "reading " + its_layout.path);
            on_progress(static_cast<double>(input.bytes().position()), static_cast<double>(input.bytes().size()));
        }
        splitter.finish();
        reader.finish();
    };
    try {
        read_all(DayOrder::day_first);
    } catch (const MonthComesFirst&) {
        rows.resize(std::get<0>(before));
        std::tie(std::ignore, movers, skipped) = before;
        std::erase_if(ids_, [&](const auto& entry) { return entry.second >= movers; });
        input.rewind();
        read_all(DayOrder::month_first);
    }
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

void Records::settle_units() {
    const std::pair<double, double> middle = median_position(rows);
    const auto most = [&](auto test) { return 2 * std::count_if(rows.begin(), rows.end(), test) > std::ssize(rows); };
    const bool close = most([&](const Record& row) {
        return std::abs(row.east - middle.first) <= 2 && std::abs(row.north - middle.second) <= 2;
    });
    const bool fitting = most([](const Record& row) { return fits_degrees(row.east, row.north); });
    const bool fitting_swapped = close && most([](const Record& row) { return fits_degrees(row.north, row.east); });
    // Metres that fit by chance are told by the many rows that do not.
    const bool many_too_large =
        10 * std::count_if(rows.begin(), rows.end(),
                           [](const Record& row) { return !fits_degrees(row.east, row.north); }) >
        std::ssize(rows);
    if (fitting && close) {
        units = Units::degrees;
    } else if (many_too_large && !fitting_swapped) {
        units = Units::metres;
    } else {
        Roles as_metres = roles;
        Roles as_degrees = roles;
        as_metres.units = Units::metres;
        for (FixColumns& fix : as_degrees.fixes) {
            if (fitting_swapped) {
                std::swap(fix.east, fix.north);
                fix.north_first = true;
            }
        }
        const Names lines{as_metres.columns_line(layout), as_degrees.columns_line(layout)};
        reject(
            "{}: the positions could be metres or degrees. The first row is\n    {}\nAdd one of these under [data]:\n  "
            "  {}\n    {}",
            layout.path, layout.first_row, lines[fitting_swapped ? 1 : 0], lines[fitting_swapped ? 0 : 1]);
    }
}

void Records::finish() {
    ids_ = {};
    if (!rows.empty() && units == Units::undecided) {
        settle_units();
        const std::size_t each = roles.fixes.size();
        std::size_t kept = 0;
        for (auto row = rows.begin(); units == Units::degrees && rows.end() - row >= static_cast<i64>(each);
             row += static_cast<i64>(each)) {
            const auto end = row + static_cast<i64>(each);
            if (std::all_of(row, end, [](const Record& r) {
                    return fits_degrees(r.east, r.north) && (r.east != 0 || r.north != 0);
                })) {
                std::for_each(row, end, [&](const Record& r) { rows[kept++] = r; });
            } else {
                ++skipped;
            }
        }
        rows.resize(units == Units::degrees ? kept : rows.size());
    }
    if (rows.size() / roles.fixes.size() < max<u64>(skipped / 4, 1)) {
        reject(
            "{}: {} of {} rows have no usable position or time, when read with\n    {}\nThe first row is\n    {}\nIf "
            "the columns are others, or swapped, give `columns` under [data]",
            layout.path, skipped, skipped + rows.size() / roles.fixes.size(), roles.columns_line(layout),
            layout.first_row);
    }
}

}  // namespace skybid::table
