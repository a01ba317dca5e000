#include "host/io/table/choice.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "host/io/table/guesses.hpp"
#include "host/io/table/time_formats.hpp"

namespace skybid::table {
namespace {

/// The readings that make sense of all the data, but for those that give the same as an earlier one.
struct Survivors {
    std::optional<Verdict> first;
    std::vector<Reading> readings;
    std::optional<Verdict> first_failure;
};

class Chooser {
  public:
    Chooser(Tables& tables, const Keys& keys)
        : tables_(tables), keys_(keys), layout_(tables.layout()), named_(layout_, keys) {}

    Choice choose() {
        const std::vector<Reading> readings = named_.readings();
        if (readings.empty() || (!layout_.has_header && !keys_.gives_positions())) {
            const bool lacks_names = !layout_.has_header && !keys_.gives_positions();
            return {.doubt =
                        in_file(lacks_names ? "there is no header to name the columns" : join(named_.doubts, "; "))};
        }
        Survivors found = try_all(readings);
        if (found.readings.size() > 1) {
            return {.doubt = in_file(named_.doubts.empty() ? "its times can be read in more than one way"
                                                           : join(named_.doubts, "; ")),
                    .rivals = found.readings};
        }
        return found.first ? confirm(std::move(*found.first)) : mend(std::move(*found.first_failure));
    }

  private:
    [[nodiscard]] std::string in_file(const std::string& doubt) const { return layout_.path + ": " + doubt; }

    Survivors try_all(const std::vector<Reading>& readings) {
        constexpr std::size_t enough = 4;
        Survivors found;
        std::set<u64> seen;
        for (const Reading& reading : readings) {
            Verdict verdict = readings.size() > 1 ? tables_.try_on_sample(reading) : Verdict();
            if (may_make_sense(verdict, tables_) || (!found.first_failure && verdict.flaw == Flaw::coarse_clock)) {
                verdict = tables_.try_on_all(reading, keys_);
            }
            // Under `venueId`, nobody ever moves.
            if (verdict.makes_sense() && named_.ids.size() > 1 && verdict.tracks.length_m == 0) {
                verdict.flaw = Flaw::no_steps;
                verdict.complaint = in_file("no mover ever moves");
            }
            if (!verdict.makes_sense() && !found.first_failure) {
                found.first_failure = std::move(verdict);
            } else if (verdict.makes_sense() && (readings.size() == 1 || seen.insert(verdict.fingerprint()).second)) {
                found.readings.push_back(reading);
                if (!found.first) {
                    found.first = std::move(verdict);
                }
            }
            if (found.readings.size() == enough) {
                break;
            }
        }
        return found;
    }

    /// This reading with each other id under which the movers zigzag far less.
    std::vector<Reading> with_tidier_ids(const Reading& reading) {
        std::vector<Reading> tidier;
        Reading other = reading;
        other.id = none;
        const std::vector<int> ids = guess_ids(layout_, keys_, named_, other);
        const double length_m = ids == std::vector{reading.id} ? 0 : tables_.try_on_sample(reading).tracks.length_m;
        for (std::size_t i = 0; i < ids.size() && length_m > 0; ++i) {
            other.id = ids[i];
            const Verdict verdict = tables_.try_on_sample(other);
            const TrackFindings& found = verdict.tracks;
            if (verdict.makes_sense() && found.length_m > 0 && 3 * found.length_m < length_m &&
                2 * found.movers <= verdict.rows) {
                tidier.push_back(other);
            }
        }
        return tidier;
    }

    /// This reading in each other unit of time or length in which its movers would not crawl.
    std::vector<Reading> with_livelier_units(const Verdict& verdict) const {
        std::vector<Reading> livelier;
        const Reading& reading = verdict.reading;
        if (verdict.tracks.median_m_per_s == 0 || verdict.tracks.median_m_per_s >= crawling_m_per_s ||
            !keys_.time_format.empty() || keys_.unit) {
            return livelier;
        }
        if (!reading.clock.ends.empty() && find_name(possible_formats(layout_, reading.clock.ends[0]), "ms") != none) {
            livelier.emplace_back(reading).clock.format = "ms";
        }
        if (!reading.positions.is_stated && verdict.unit == Unit::metres) {
            livelier.emplace_back(reading).positions.unit = Unit::kilometres;
        }
        return livelier;
    }

    /// A reading may be possible, and yet far less likely than one that no name proposes.
    Choice confirm(Verdict verdict) {
        Reading reading = verdict.reading;
        if (keys_.contents == Contents::trace && reading.id == none) {
            std::vector<Reading> rivals = with_tidier_ids(reading);
            if (!rivals.empty()) {
                const std::string doubt = in_file(fmt::format("the rows zigzag as one mover, but not if {} is the id",
                                                              layout_.refer_to(rivals[0].id)));
                if (!keys_.gives_positions()) {
                    rivals.push_back(reading);
                    return {.doubt = doubt, .rivals = rivals};
                }
                verdict.warnings.push_back(doubt);
            }
        }
        if (std::vector<Reading> rivals = with_livelier_units(verdict); !rivals.empty()) {
            if (rivals[0].clock.format == "ms") {
                reading.clock.format = "s";
            } else {
                reading.positions.unit = Unit::metres;
            }
            rivals.push_back(reading);
            return {
                .doubt = in_file(fmt::format("the movers would crawl at {:.2g} m/s", verdict.tracks.median_m_per_s)),
                .rivals = rivals};
        }
        const bool is_mended = reading.clock.format != keys_.time_format && reading.clock.format != "s";
        return {std::move(verdict), is_mended};
    }

    /// Changes to a failed reading that need no asking, if just one makes sense.
    std::vector<Reading> mends_of(const Verdict& failure) {
        std::vector<Reading> mends;
        if (failure.flaw == Flaw::unit) {
            for (const Positions& positions : in_each_unit(failure.reading.positions, keys_)) {
                mends.emplace_back(failure.reading).positions = positions;
            }
        } else if (failure.flaw == Flaw::no_steps && failure.reading.id != none && !keys_.column("id")) {
            // The id only numbers the rows.
            Reading without = failure.reading;
            without.id = none;
            mends = with_tidier_ids(without);
            const Verdict alone = tables_.try_on_sample(without);
            if (mends.empty() && failure.tracks.movers == failure.rows && alone.makes_sense()) {
                mends.push_back(without);
            }
        } else if (failure.flaw >= Flaw::coarse_clock && layout_.has_header) {
            mends = with_tidier_ids(failure.reading);
        }
        return mends;
    }

    Choice mend(Verdict failure) {
        Survivors found = try_all(mends_of(failure));
        // Only the user can say that x is a latitude.
        if (found.readings.size() == 1 && found.readings[0].positions.ends == failure.reading.positions.ends) {
            const int id = found.first->reading.id;
            if (id != failure.reading.id && id != none) {
                found.first->warnings.push_back(in_file(
                    fmt::format("took {} as the movers' id, since no other makes sense", layout_.refer_to(id))));
            }
            return {std::move(found.first), true};
        }
        if (failure.flaw == Flaw::coarse_clock && found.readings.empty()) {
            failure.flaw = Flaw::none;
            return {std::move(failure)};
        }
        return {.doubt = failure.complaint, .flaw = failure.flaw};
    }

    Tables& tables_;
    const Keys& keys_;
    const Layout& layout_;
    NamedColumns named_;
};

}  // namespace

bool may_make_sense(const Verdict& verdict, const Tables& tables) {
    const bool later_rows_may_tell = verdict.flaw == Flaw::unit || verdict.flaw == Flaw::day_order ||
                                     verdict.flaw == Flaw::no_steps || verdict.flaw == Flaw::extent;
    return verdict.makes_sense() || (later_rows_may_tell && !tables.is_sample_whole());
}

Choice choose_reading(Tables& tables, const Keys& keys) { return Chooser(tables, keys).choose(); }

}  // namespace skybid::table
