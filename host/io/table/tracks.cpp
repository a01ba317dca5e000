#include "host/io/table/tracks.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>
#include <numeric>
#include <span>
#include <tuple>

namespace skybid::table {
namespace {

constexpr i64 longest_gap_us = 1'800'000'000;

/// Faster than traffic. A mover that goes so fast and turns straight back was never there.
constexpr double spike_m_per_s = 70;

/// Rounded times and positions can make a shorter step seem as fast as they like.
constexpr double least_jump_m = 150;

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
        // Told in the order of the file, since one mover's rows may lie far apart in memory.
        std::vector<i64> latest(records.movers, std::numeric_limits<i64>::min());
        std::vector<bool> is_shuffled(records.movers);
        for (u32 i = 0; i < rows.size(); ++i) {
            const Record& row = rows[i];
            order[ends[row.mover]++] = i;
            if (std::exchange(latest[row.mover], row.microseconds) > row.microseconds) {
                is_shuffled[row.mover] = true;
            }
        }
        const auto earlier = [&](u32 a, u32 b) { return rows[a].microseconds < rows[b].microseconds; };
        for (u32 mover = 0, first = 0; mover < records.movers; first = ends[mover++]) {
            if (const std::span<u32> own(order.data() + first, ends[mover] - first); !own.empty()) {
                if (is_shuffled[mover]) {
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

/// A record, with its position in metres.
struct Located {
    u32 index;
    i64 microseconds;
    Point metres;
};

double metres_between(const Located& a, const Located& b) {
    return std::sqrt(square(a.metres.east - b.metres.east) + square(a.metres.north - b.metres.north));
}

double seconds_between(const Located& a, const Located& b) {
    return static_cast<double>(b.microseconds - a.microseconds) / 1e6;
}

class TrackBuilder {
  public:
    TrackBuilder(const Records& records, const Projection& project, i64 first_us, Dataset& data)
        : rows_(records.rows), project_(project), first_us_(first_us), data_(data) {}

    void add_mover(std::span<const u32> order) {
        Located last = locate(order[0]);
        start_track(last);
        Located before = last;
        for (std::size_t i = 1, dropped_until = 0; i < order.size(); ++i) {
            __builtin_prefetch(&rows_[order[min(i + 4, order.size() - 1)]]);
            const Located fix = locate(order[i]);
            findings_.length_m += metres_between(std::exchange(before, fix), fix);
            if (fix.microseconds == last.microseconds) {
                note_clash(last, fix);
                continue;
            }
            if (i >= dropped_until && is_jump(last, fix, spike_m_per_s)) {
                dropped_until = i + length_of_spike(last, order.subspan(i));
            }
            if (i < dropped_until) {
                ++findings_.spikes;
            } else {
                go_on(std::exchange(last, fix), fix);
            }
        }
        ++findings_.movers;
    }

    TrackFindings finish() {
        findings_.lone_fixes = std::ranges::count(data_.tracks, 1U, &Track::count);
        if (!speeds_.empty()) {
            std::ranges::nth_element(speeds_, speeds_.begin() + std::ssize(speeds_) / 2);
            findings_.median_m_per_s = speeds_[speeds_.size() / 2];
        }
        double most_s = 0;
        for (const auto& [cell, spot] : spots_) {
            if (spot.seconds > most_s) {
                most_s = spot.seconds;
                findings_.busiest_row = spot.row;
            }
        }
        return findings_;
    }

  private:
    struct Spot {
        u32 row;
        double seconds = 0;
    };

    [[nodiscard]] Located locate(u32 index) const { return {index, rows_[index].microseconds, project_(rows_[index])}; }

    static bool is_jump(const Located& from, const Located& to, double m_per_s) {
        return metres_between(from, to) > max(least_jump_m, m_per_s * seconds_between(from, to));
    }

    /// How many fixes pass before the mover is back near `last`; 0 if it stays away.
    [[nodiscard]] std::size_t length_of_spike(const Located& last, std::span<const u32> ahead) const {
        constexpr std::size_t longest = 5;
        const double away_m = metres_between(last, locate(ahead[0]));
        for (std::size_t length = 1; length < min(ahead.size(), longest + 1); ++length) {
            const Located later = locate(ahead[length]);
            if (2 * metres_between(last, later) < away_m && !is_jump(last, later, spike_m_per_s)) {
                return length;
            }
        }
        return 0;
    }

    void note_clash(const Located& last, const Located& fix) {
        const double apart_m = metres_between(last, fix);
        const double tick_s = fix.microseconds % 60'000'000 == 0 ? 60 : 1;
        ++(apart_m == 0 ? findings_.repeats : findings_.clashes);
        findings_.near_clashes += apart_m > 0 && apart_m <= spike_m_per_s * tick_s ? 1 : 0;
    }

    void go_on(const Located& last, const Located& fix) {
        if (fix.microseconds - last.microseconds > longest_gap_us && rows_[fix.index].continues == 0) {
            start_track(fix);
            return;
        }
        note_step(last, fix);
        if (is_jump(last, fix, impossible_m_per_s)) {
            ++findings_.leaps;
            start_track(fix);
        } else {
            ++findings_.steps;
            append(fix);
        }
    }

    /// Some of the steps stand for all.
    void note_step(const Located& from, const Located& to) {
        if (steps_seen_++ % (1 + rows_.size() / 100'000) != 0) {
            return;
        }
        if (const double metres = metres_between(from, to); metres > 0) {
            speeds_.push_back(metres / seconds_between(from, to));
        }
        if (!is_jump(from, to, impossible_m_per_s)) {
            constexpr double spot_m = 500;
            const std::pair cell(std::floor(from.metres.east / spot_m), std::floor(from.metres.north / spot_m));
            spots_.try_emplace(cell, Spot{from.index}).first->second.seconds += seconds_between(from, to);
        }
    }

    void start_track(const Located& fix) {
        data_.tracks.push_back({static_cast<u32>(data_.fixes.size()), 0, static_cast<u32>(findings_.movers)});
        append(fix);
    }

    void append(const Located& fix) {
        data_.fixes.push_back({static_cast<double>(fix.microseconds - first_us_) / 1e6,
                               static_cast<float>(fix.metres.east), static_cast<float>(fix.metres.north)});
        ++data_.tracks.back().count;
        data_.duration_s = max(data_.duration_s, data_.fixes.back().time_s);
    }

    const std::deque<Record>& rows_;
    const Projection& project_;
    i64 first_us_;
    Dataset& data_;
    TrackFindings findings_;
    u64 steps_seen_ = 0;
    std::vector<double> speeds_;
    std::map<std::pair<double, double>, Spot> spots_;
};

}  // namespace

TrackFindings assemble_tracks(const Records& records, const Projection& project, Dataset& data) {
    const Movers movers(records);
    data.fixes.reserve(records.rows.size());
    TrackBuilder builder(records, project, records.rows[movers.each[0][0]].microseconds, data);
    for (const std::span<u32> order : movers.each) {
        builder.add_mover(order);
    }
    return builder.finish();
}

}  // namespace skybid::table
