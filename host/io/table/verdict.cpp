#include "host/io/table/verdict.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "host/base/format.hpp"
#include "host/base/hash.hpp"
#include "host/io/table/centre.hpp"
#include "host/io/table/places.hpp"
#include "host/io/table/time_formats.hpp"

namespace skybid::table {
namespace {

std::string count_text(u64 count, std::string_view noun) {
    if (noun == "fix") {
        return format_count(static_cast<double>(count)) + (count == 1 ? " fix" : " fixes");
    }
    return counted(static_cast<double>(count), noun);
}

/// The one unit that x and y can be in, if there is one.
std::optional<Unit> unit_of_values(const std::deque<Record>& rows) {
    const std::pair<double, double> middle = median_position(rows);
    const auto share = [&](auto test) {
        return static_cast<double>(std::ranges::count_if(rows, test)) / static_cast<double>(rows.size());
    };
    const auto fits = [](double longitude, double latitude) {
        return std::abs(longitude) <= 180 && std::abs(latitude) <= 90;
    };
    const bool are_close =
        share([&](const Record& row) {
            return std::abs(row.east - middle.first) <= 2 && std::abs(row.north - middle.second) <= 2;
        }) > 0.5;
    const double fitting = share([&](const Record& row) { return fits(row.east, row.north); });
    if (fitting > 0.5 && are_close) {
        // Around (0, 0) is open sea, so those may as well be kilometres.
        return max(std::abs(middle.first), std::abs(middle.second)) > 4.5 ? std::optional(Unit::degrees) : std::nullopt;
    }
    const bool fit_swapped = are_close && share([&](const Record& row) { return fits(row.north, row.east); }) > 0.5;
    // Metres that fit by chance are told by the many rows that do not.
    return fitting < 0.9 && !fit_swapped ? std::optional(Unit::metres) : std::nullopt;
}

class Judge {
  public:
    Judge(Records& records, const Reading& reading, const Layout& layout)
        : records_(records), layout_(layout), verdict_{reading} {}

    Verdict run(const std::optional<Field>& centre, Contents contents) {
        if (has_enough_rows() && settle_unit() && has_enough_rows()) {
            if (records_.skipped > 0) {
                warn(fmt::format("skipped {} with an empty or impossible position or time{}",
                                 count_text(records_.skipped, "row"),
                                 records_.first_skipped.empty() ? "" : ", the first at " + records_.first_skipped));
            }
            verdict_.rows = records_.rows_read;
            records_.ids = {};
            contents == Contents::places ? judge_places() : judge_trace(centre);
        }
        return std::move(verdict_);
    }

  private:
    [[nodiscard]] const Reading& reading() const { return verdict_.reading; }
    void warn(std::string warning) { verdict_.warnings.push_back(std::move(warning)); }

    /// The first flaw found stands.
    void complain(Flaw flaw, const std::string& complaint) {
        if (verdict_.makes_sense()) {
            verdict_.flaw = flaw;
            verdict_.complaint = flaw == Flaw::day_order ? complaint : layout_.path + ": " + complaint;
        }
    }

    bool has_enough_rows() {
        const u64 all = records_.skipped + records_.rows_read;
        if (5 * records_.unreadable_times > all) {
            complain(
                Flaw::unusable_rows,
                fmt::format("{} of {} rows have a time that cannot be read; `time_format` can say how it is written",
                            records_.unreadable_times, all));
        } else if (records_.rows_read < max<u64>(records_.skipped / 4, 1)) {
            complain(Flaw::unusable_rows,
                     fmt::format("{} of {} rows have no usable position or time", records_.skipped, all));
        }
        return verdict_.makes_sense();
    }

    bool settle_unit() {
        const std::optional<Unit> stated = reading().positions.unit;
        const std::optional<Unit> unit = stated ? stated : unit_of_values(records_.rows);
        if (!unit) {
            complain(Flaw::unit, "the positions could be metres, kilometres or degrees");
            return false;
        }
        verdict_.unit = *unit;
        if (!stated && unit == Unit::degrees) {
            drop_impossible_degrees();
        }
        return true;
    }

    /// A trip goes as a whole.
    void drop_impossible_degrees() {
        std::deque<Record>& rows = records_.rows;
        const std::size_t each = reading().is_of_paths(layout_) ? 1 : reading().positions.ends.size();
        std::size_t kept = 0;
        for (std::size_t first = 0; first < rows.size(); first += each) {
            const Record& last = rows[first + each - 1];
            if (is_on_earth(rows[first].east, rows[first].north) && is_on_earth(last.east, last.north)) {
                for (std::size_t i = first; i < first + each; ++i) {
                    rows[kept++] = rows[i];
                }
            } else {
                ++records_.skipped;
                records_.rows_read -= reading().is_of_paths(layout_) ? 0 : 1;
            }
        }
        rows.resize(kept);
        records_.rows_read = kept == 0 ? 0 : records_.rows_read;
    }

    /// Returns the size in words.
    std::string judge_extent(const Extent& extent) {
        const Extent own(some_points(records_.rows.size(), [&](std::size_t i) {
            return Point{records_.rows[i].east, records_.rows[i].north};
        }));
        verdict_.data->extent =
            verdict_.unit == Unit::degrees
                ? fmt::format("latitude {:.5f} to {:.5f} and longitude {:.5f} to {:.5f}", own.north.low, own.north.high,
                              own.east.low, own.east.high)
                : fmt::format("x {0:.7g} to {1:.7g} {4} and y {2:.7g} to {3:.7g} {4}", own.east.low, own.east.high,
                              own.north.low, own.north.high, symbol_of(verdict_.unit));
        verdict_.bulk_m = extent.bulk;
        const double longest_m = max(extent.east.high - extent.east.low, extent.north.high - extent.north.low);
        // A drone may well fly about in one room.
        const bool is_tiny = longest_m > 0 && longest_m < 5 && verdict_.tracks.median_m_per_s < crawling_m_per_s;
        if (!reading().positions.is_stated && verdict_.unit != Unit::degrees && (extent.bulk > 2e6 || is_tiny)) {
            complain(Flaw::extent, fmt::format("the positions would spread over {}", extent.size()));
        }
        return extent.size();
    }

    void judge_places() {
        std::deque<Record>& rows = records_.rows;
        const PlaceFindings findings = assemble_places(rows, verdict_.unit, *verdict_.data);
        if (findings.repeats > 0) {
            warn(fmt::format("{}: left out {} at the position of an earlier one", layout_.path,
                             count_text(findings.repeats, "row")));
            verdict_.has_dropped = true;
        }
        if (findings.strays > 0) {
            warn(fmt::format("{}: left out {} far from all the others", layout_.path,
                             count_text(findings.strays, "place")));
        }
        const Projection project(verdict_.unit, choose_centre(std::nullopt, rows, verdict_.unit));
        const Extent extent(some_points(rows.size(), [&](std::size_t i) { return project(rows[i]); }));
        verdict_.holds =
            fmt::format("{} over {}", count_text(verdict_.data->places.size(), "place"), judge_extent(extent));
    }

    void judge_trace(const std::optional<Field>& centre) {
        verdict_.tracks = assemble_around(centre, records_, verdict_.unit, *verdict_.data);
        const Dataset& data = *verdict_.data;
        judge_movement();
        const Extent extent(some_points(data.fixes.size(), [&](std::size_t i) {
            return Point{data.fixes[i].x_m, data.fixes[i].y_m};
        }));
        verdict_.holds = fmt::format(
            "{} over {} and {}",
            count_text(verdict_.tracks.movers, reading().is_of_trips() && reading().id == none ? "trip" : "mover"),
            judge_extent(extent), format_duration(data.duration_s));
        if (reading().clock.format == minutes_and_seconds && reading().clock.ends[0].date == none &&
            data.duration_s > 3500) {
            complain(Flaw::clashes,
                     "its times have only minutes and seconds, and run past the hour; save them in full");
        }
        if (records_.days.leaves_doubt()) {
            complain(Flaw::day_order, records_.days.swappable +
                                          " could have the day or the month first, and no date in the file settles it");
        }
        count_what_is_unused();
    }

    /// Real receivers err, but not in a tenth of their fixes.
    void judge_movement() {
        const TrackFindings& found = verdict_.tracks;
        const u64 clashes = reading().is_of_trips() ? 0 : found.clashes;
        const u64 jumps = found.spikes + found.leaps;
        const u64 fixes = records_.rows.size() - found.repeats;
        const auto is_much = [&](u64 count) { return 10 * count >= fixes && count > 0; };
        if (found.median_m_per_s > impossible_m_per_s) {
            complain(Flaw::speed, fmt::format("the movers would go at {:.0f} m/s", found.median_m_per_s));
        }
        if (is_much(clashes + jumps) && jumps > clashes) {
            complain(Flaw::speed, fmt::format("{} of {} would be jumps at impossible speeds",
                                              format_count(static_cast<double>(jumps)), count_text(fixes, "fix")));
        }
        if (is_much(clashes + jumps)) {
            const bool is_coarse =
                reading().id != none && found.steps > 0 && !is_much(clashes - min(clashes, found.near_clashes) + jumps);
            complain(
                is_coarse ? Flaw::coarse_clock : Flaw::clashes,
                fmt::format("many rows have one time but different positions, so they are of several movers, and {}",
                            reading().id == none ? "no column has a usual name for the id"
                                                 : layout_.refer_to(reading().id) + " does not tell them apart"));
        }
        if (found.steps == 0) {
            complain(Flaw::no_steps, reading().is_of_trips()
                                         ? "no trip lasts any time"
                                         : "no mover has two fixes within 30 minutes of each other");
        }
    }

    void count_what_is_unused() {
        const TrackFindings& found = verdict_.tracks;
        const auto count = [&](u64 number, std::string_view noun, std::string_view text) {
            if (number > 0) {
                warn(layout_.path + ": " + fmt::format(fmt::runtime(text), count_text(number, noun)));
            }
        };
        if (reading().is_of_trips() && reading().id == none) {
            count(found.repeats + found.clashes, "trip", "left out {} of no duration");
        } else {
            count(found.repeats, "fix", "left out {} with the time and position of another");
            count(found.clashes, "fix", "left out {} with the time of another of the same mover");
            count(found.lone_fixes, "fix", "cannot follow {} with no other of the same mover within 30 minutes");
        }
        count(found.spikes, "fix", "dropped {} that jumped far off and back");
        count(found.leaps, "jump", "cut the paths at {} of impossible speed");
        verdict_.has_dropped = found.spikes + found.leaps > 0;
    }

    Records& records_;
    const Layout& layout_;
    Verdict verdict_;
};

}  // namespace

u64 Verdict::fingerprint() const {
    const auto sum_of = [](const auto& items) {
        return checksum({reinterpret_cast<const char*>(items.data()), items.size() * sizeof(items[0])});
    };
    return sum_of(data->places) ^ sum_of(data->fixes) ^ sum_of(data->tracks);
}

Verdict judge(Records& records, const Reading& reading, const Layout& layout, const std::optional<Field>& centre,
              Contents contents) {
    return Judge(records, reading, layout).run(centre, contents);
}

}  // namespace skybid::table
