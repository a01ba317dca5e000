#include "host/data/seats.hpp"

#include <algorithm>
#include <optional>

#include "host/base/error.hpp"
#include "host/base/format.hpp"
#include "host/base/text.hpp"

namespace skybid {
namespace {

struct Present {
    u32 mover;
    Vec2 position;
    bool seated = false;
};

std::span<const Fix> fixes_of(const Dataset& data, const Track& track) {
    return std::span(data.fixes).subspan(track.first, track.count);
}

/// By rising mover, as the tracks are.
std::vector<Present> present_at(const Dataset& data, const std::vector<Track>& tracks, Vec2 area_m, double time_s) {
    std::vector<Present> present;
    for (const Track& track : tracks) {
        const std::span<const Fix> fixes = fixes_of(data, track);
        if (fixes.front().time_s <= time_s && time_s <= fixes.back().time_s) {
            const Vec2 position = position_at(fixes, time_s) + 0.5F * area_m;
            if (position.x >= 0 && position.x <= area_m.x && position.y >= 0 && position.y <= area_m.y) {
                present.push_back({track.mover, position});
            }
        }
    }
    return present;
}

}  // namespace

void require_window(const Dataset& data, Window window) {
    if (const double needed_s = (window.steps - 1) * window.step_s; needed_s > data.duration_s) {
        reject(
            "the trace spans {}, but {} of {:g} s need {}; use fewer or shorter slots, or leave out `simultaneous` to "
            "pool the movers",
            format_duration(data.duration_s), counted(window.steps, "slot"), window.step_s, format_duration(needed_s));
    }
}

void fill_seats(const Dataset& data, Window window, int seats, const std::function<RandomWords(int, int)>& draw,
                std::span<Vec2> positions) {
    const double length_s = (window.steps - 1) * window.step_s;
    const double start_s = fine_uniform(draw(0, 0)) * (data.duration_s - length_s);
    std::vector<Track> tracks;
    std::copy_if(data.tracks.begin(), data.tracks.end(), std::back_inserter(tracks), [&](const Track& track) {
        return fixes_of(data, track).front().time_s <= start_s + length_s &&
               fixes_of(data, track).back().time_s >= start_s;
    });
    std::vector<std::optional<u32>> holders(seats);
    for (int step = 0; step < window.steps; ++step) {
        std::vector<Present> present = present_at(data, tracks, window.area_m, start_s + step * window.step_s);
        Vec2* now = row(positions.data(), step, seats);
        for (int seat = 0; seat < seats; ++seat) {
            const auto found =
                std::lower_bound(present.begin(), present.end(), holders[seat],
                                 [](const Present& p, std::optional<u32> mover) { return p.mover < mover; });
            const bool stays = found != present.end() && found->mover == holders[seat];
            now[seat] = stays ? found->position : Vec2{-2, -2};
            if (!stays) {
                holders[seat] = std::nullopt;
            }
            if (stays) {
                found->seated = true;
            }
        }
        std::erase_if(present, [](const Present& p) { return p.seated; });
        for (int seat = 0; seat < seats && !present.empty(); ++seat) {
            if (!holders[seat]) {
                Present& drawn = present[uniform_index(draw(1 + step, seat).a, count_of(present))];
                holders[seat] = drawn.mover;
                now[seat] = drawn.position;
                drawn = present.back();
                present.pop_back();
            }
        }
    }
}

}  // namespace skybid
