#include "host/io/table/assemble.hpp"

#include <GeographicLib/Geocentric.hpp>
#include <GeographicLib/LocalCartesian.hpp>
#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <tuple>

#include "host/base/error.hpp"
#include "host/base/format.hpp"
#include "host/base/numbers.hpp"

namespace skybid::table {
namespace {

/// To about a millimetre, since libm's last bits differ between CPUs, and so do a spreadsheet's.
double portable_m(double metres) { return std::round(metres * 1024) / 1024; }

class Projection {
  public:
    Projection(Units units, Centre centre) : centre_(centre) {
        if (units == Units::degrees) {
            local_.emplace(centre.north, centre.east);
        }
    }

    /// Metres east and north of the centre.
    Centre operator()(const Record& row) const {
        if (!local_) {
            return {portable_m(row.east - centre_.east), portable_m(row.north - centre_.north)};
        }
        double east = 0;
        double north = 0;
        double up = 0;
        local_->Forward(row.north, row.east, 0, east, north, up);
        // Keeps the distance, so that the far side of the Earth does not fold back onto the area.
        const double flat = square(east) + square(north);
        return flat < 1 ? Centre{portable_m(up < -1 ? -up : east), portable_m(north)}
                        : Centre{portable_m(east * std::sqrt(1 + square(up) / flat)),
                                 portable_m(north * std::sqrt(1 + square(up) / flat))};
    }

  private:
    Centre centre_;
    std::optional<GeographicLib::LocalCartesian> local_;
};

Centre median_of(const Records& records) {
    const auto [east, north] = median_position(records.rows);
    return {east, north};
}

std::string format_length(double metres) {
    return metres < 1000 ? fmt::format("{:.0f} m", metres) : fmt::format("{:.1f} km", metres / 1000);
}

/// Sets `data.extent`, and returns the size in metres. Outliers, the outer thousandth on each side, are left out.
std::string measure_extent(const Records& records, const Projection& project, Dataset& data) {
    std::array<std::vector<double>, 4> values;
    const std::size_t step = 1 + records.rows.size() / 100'000;
    for (std::size_t i = 0; i < records.rows.size(); i += step) {
        const Centre metres = project(records.rows[i]);
        values[0].push_back(records.rows[i].east);
        values[1].push_back(records.rows[i].north);
        values[2].push_back(metres.east);
        values[3].push_back(metres.north);
    }
    std::array<Interval<double>, 4> spans{};
    for (int i = 0; i < 4; ++i) {
        std::sort(values[i].begin(), values[i].end());
        spans[i] = {values[i][values[i].size() / 1000], values[i][values[i].size() - 1 - values[i].size() / 1000]};
    }
    data.extent = fmt::format(
        fmt::runtime(records.units == Units::degrees ? "latitude {2:.5f} to {3:.5f} and longitude {0:.5f} to {1:.5f}"
                                                     : "x {:.0f} to {:.0f} m and y {:.0f} to {:.0f} m"),
        spans[0].low, spans[0].high, spans[1].low, spans[1].high);
    return format_length(spans[2].high - spans[2].low) + " by " + format_length(spans[3].high - spans[3].low);
}

/// A stray place would now and then be a trial's centre, and stretch that community over a continent.
std::size_t drop_outliers(std::deque<Record>& rows, const Projection& project) {
    const auto distance = [&](const Record& row) {
        return std::sqrt(square(project(row).east) + square(project(row).north));
    };
    std::vector<double> distances(rows.size());
    std::transform(rows.begin(), rows.end(), distances.begin(), distance);
    std::sort(distances.begin(), distances.end());
    const double limit = max(10'000.0, 50 * distances[(rows.size() - 1) * 3 / 4]);
    const auto far =
        static_cast<std::size_t>(distances.end() - std::upper_bound(distances.begin(), distances.end(), limit));
    // More than a few are a second town, not strays.
    return far > max<std::size_t>(3, rows.size() / 20)
               ? 0
               : std::erase_if(rows, [&](const Record& row) { return distance(row) > limit; });
}

Place place_of(const Record& row, Units units, u64 index) {
    if (units == Units::metres) {
        return {{portable_m(row.east), portable_m(row.north), 0}, {1, 0, 0}, {0, 1, 0}, index};
    }
    Place place{{}, {}, {}, index};
    std::vector<double> rotation(9);
    GeographicLib::Geocentric::WGS84().Forward(row.north, row.east, 0, place.position_m[0], place.position_m[1],
                                               place.position_m[2], rotation);
    for (std::size_t axis = 0; axis < 3; ++axis) {
        place.position_m[axis] = portable_m(place.position_m[axis]);
        place.east[axis] = static_cast<float>(rotation[3 * axis]);
        place.north[axis] = static_cast<float>(rotation[3 * axis + 1]);
    }
    return place;
}

/// Each mover's records, as indices, in order of time; of those with one time, the first in the file comes first.
struct Movers {
    std::vector<u32> order;
    std::vector<std::span<u32>> each;

    explicit Movers(const Records& records) : order(records.rows.size()) {
        const std::deque<Record>& rows = records.rows;
        std::vector<u32> ends(records.movers + 1);
        for (const Record& row : rows) {
            ++ends[row.mover + 1];
        }
        std::partial_sum(ends.begin(), ends.end(), ends.begin());
        for (u32 i = 0; i < rows.size(); ++i) {
            order[ends[rows[i].mover]++] = i;
        }
        const auto earlier = [&](u32 a, u32 b) { return rows[a].microseconds < rows[b].microseconds; };
        for (u32 mover = 0, first = 0; mover < records.movers; first = ends[mover++]) {
            if (const std::span<u32> own(order.data() + first, ends[mover] - first); !own.empty()) {
                if (!std::is_sorted(own.begin(), own.end(), earlier)) {
                    std::stable_sort(own.begin(), own.end(), earlier);
                }
                each.push_back(own);
            }
        }
        // By what they hold, so that neither the order of the rows nor the spelling of an id matters.
        const auto key = [&](u32 i) { return std::tie(rows[i].microseconds, rows[i].east, rows[i].north); };
        std::sort(each.begin(), each.end(), [&](std::span<u32> a, std::span<u32> b) {
            return std::lexicographical_compare(a.begin(), a.end(), b.begin(), b.end(),
                                                [&](u32 i, u32 j) { return key(i) < key(j); });
        });
    }
};

void check_movers(const Records& records, const Dataset& data, std::size_t clashes) {
    const std::string reading = fmt::format("The first row is\n    {}\nand it was read with\n    {}",
                                            records.layout.first_row, records.roles.columns_line(records.layout));
    if (records.roles.id == none && records.roles.fixes.size() == 1 && 5 * clashes > records.rows.size()) {
        reject(
            "{}: many rows have one time but different positions, so they are of several movers, and no column has a "
            "usual name for the id. {}\nAdd that line under [data], with `id` in it",
            records.layout.path, reading);
    }
    if (data.tracks.size() == data.fixes.size()) {
        reject(
            "{}: no mover has two fixes within 30 minutes of each other. {}\nIf the id or the time is another column, "
            "give `columns` under [data]",
            records.layout.path, reading);
    }
}

}  // namespace

std::string assemble_places(Records& records, Dataset& data, Names& warnings) {
    const Projection project(records.units, median_of(records));
    if (const std::size_t dropped = drop_outliers(records.rows, project); dropped > 0) {
        warnings.push_back(fmt::format("{}: left out {} far from all the others", records.layout.path,
                                       counted(static_cast<double>(dropped), "place")));
    }
    for (const Record& row : records.rows) {
        data.places.push_back(place_of(row, records.units, data.places.size()));
    }
    std::stable_sort(data.places.begin(), data.places.end(),
                     [](const Place& a, const Place& b) { return a.position_m < b.position_m; });
    return fmt::format("{} over {}", counted(count_of(data.places), "place"), measure_extent(records, project, data));
}

std::string assemble_trace(Records& records, std::optional<Centre> centre, Dataset& data) {
    constexpr i64 longest_gap_us = 1'800'000'000;
    const std::deque<Record>& rows = records.rows;
    const Projection project(records.units, centre ? *centre : median_of(records));
    const Movers movers(records);
    const i64 first_us = rows[movers.each[0][0]].microseconds;
    std::size_t clashes = 0;
    data.fixes.reserve(rows.size());
    for (u32 mover = 0; mover < movers.each.size(); ++mover) {
        const Record* before = nullptr;
        for (const u32 index : movers.each[mover]) {
            const Record& row = rows[index];
            if (before != nullptr && before->microseconds == row.microseconds) {
                clashes += before->east != row.east || before->north != row.north ? 1 : 0;
                continue;
            }
            if (before == nullptr || (row.microseconds - before->microseconds > longest_gap_us && row.ends_trip == 0)) {
                data.tracks.push_back({static_cast<u32>(data.fixes.size()), 0, mover});
            }
            const Centre metres = project(row);
            data.fixes.push_back({static_cast<double>(row.microseconds - first_us) / 1e6,
                                  static_cast<float>(metres.east), static_cast<float>(metres.north)});
            ++data.tracks.back().count;
            data.duration_s = max(data.duration_s, data.fixes.back().time_s);
            before = &row;
        }
    }
    check_movers(records, data, clashes);
    return fmt::format(
        "{} over {} and {}",
        counted(count_of(movers.each), records.roles.fixes.size() == 2 && records.roles.id == none ? "trip" : "mover"),
        measure_extent(records, project, data), format_duration(data.duration_s));
}

}  // namespace skybid::table
