#include "host/data/stretches.hpp"

#include <algorithm>

#include "host/base/error.hpp"

namespace skybid {
namespace {

Vec2 between(const Fix& from, const Fix& to, double share) {
    return {static_cast<float>(from.x_m + share * (static_cast<double>(to.x_m) - from.x_m)),
            static_cast<float>(from.y_m + share * (static_cast<double>(to.y_m) - from.y_m))};
}

/// Narrows the shares of a segment to those within `half` of 0 on one axis (Liang and Barsky).
void clip(double from, double to, double half, Interval<double>& inside) {
    if (from == to) {
        if (std::abs(from) > half) {
            inside.high = -1;
        }
        return;
    }
    const double a = (-half - from) / (to - from);
    const double b = (half - from) / (to - from);
    inside = {max(inside.low, min(a, b)), min(inside.high, max(a, b))};
}

Interval<double> shares_inside(const Fix& from, const Fix& to, Vec2 area_m) {
    Interval<double> inside{0, 1};
    clip(from.x_m, to.x_m, area_m.x / 2, inside);
    clip(from.y_m, to.y_m, area_m.y / 2, inside);
    return inside;
}

Vec2 middle_of_area(const Dataset& data, Vec2 area_m) {
    for (const Track& track : data.tracks) {
        for (u32 i = track.first + 1; i < track.first + track.count; ++i) {
            if (const Interval<double> inside = shares_inside(data.fixes[i - 1], data.fixes[i], area_m);
                inside.high > inside.low) {
                return {0, 0};
            }
        }
    }
    return data.spare_centre;
}

Fix seen_from(Vec2 middle, const Fix& fix) { return {fix.time_s, fix.x_m - middle.x, fix.y_m - middle.y}; }

}  // namespace

Vec2 position_at(std::span<const Fix> fixes, double time_s) {
    const auto after = std::upper_bound(fixes.begin() + 1, fixes.end(), time_s,
                                        [](double time, const Fix& fix) { return time < fix.time_s; });
    const Fix& before = *(after - 1);
    return after == fixes.end() ? Vec2{before.x_m, before.y_m}
                                : between(before, *after, (time_s - before.time_s) / (after->time_s - before.time_s));
}

Stretches::Stretches(const Dataset& data, Vec2 area_m) : area_m_(area_m) {
    const Vec2 middle = middle_of_area(data, area_m);
    fixes_.reserve(data.fixes.size());
    for (const Track& track : data.tracks) {
        bool continuing = false;
        for (u32 i = track.first + 1; i < track.first + track.count; ++i) {
            add_segment(seen_from(middle, data.fixes[i - 1]), seen_from(middle, data.fixes[i]), continuing);
        }
    }
    starts_.push_back(static_cast<u32>(fixes_.size()));
}

void Stretches::add_segment(Fix from, Fix to, bool& continuing) {
    const Interval<double> inside = shares_inside(from, to, area_m_);
    const double now = fixes_.empty() ? 0 : fixes_.back().time_s;
    const double end = now + (inside.high - inside.low) * (to.time_s - from.time_s);
    if (end <= now) {
        continuing = false;
        return;
    }
    const auto add = [&](double time_s, double share) {
        const Vec2 position = between(from, to, share) + 0.5F * area_m_;
        fixes_.push_back({time_s, clamp(position.x, 0.0F, area_m_.x), clamp(position.y, 0.0F, area_m_.y)});
    };
    if (!continuing) {
        starts_.push_back(static_cast<u32>(fixes_.size()));
        add(now, inside.low);
    }
    add(end, inside.high);
    continuing = inside.high == 1;
}

std::shared_ptr<const Stretches> Stretches::of(const Dataset& data, Vec2 area_m, double step_s) {
    const std::lock_guard lock(data.cache_mutex);
    std::shared_ptr<const Stretches>& cached = data.cached_stretches;
    if (!cached || cached->area_m_.x != area_m.x || cached->area_m_.y != area_m.y) {
        cached.reset();
        cached = std::make_shared<const Stretches>(data, area_m);
    }
    if (cached->fixes_.empty()) {
        reject(
            "no mover of the trace spends any time in the model's area of {:g} m by {:g} m, and the data span {}; "
            "enlarge the area, or set `centre` under [data] to where the movers are, such as:\n    {}",
            area_m.x, area_m.y, data.extent, data.busy_centre_line);
    }
    if (const double mean_s = cached->fixes_.back().time_s / static_cast<double>(cached->starts_.size() - 1);
        mean_s < 1e-3 * step_s) {
        reject(
            "the trace's movers stay in the area for only {:.3g} s at a time, too short for steps of {:g} s; check the "
            "unit of its times, or enlarge the area",
            mean_s, step_s);
    }
    return cached;
}

void Stretches::follow(const std::function<RandomWords(int)>& draw, double step_s, std::span<Vec2> path) const {
    const auto stretch_at = [&](i64 index) {
        return std::span(fixes_).subspan(starts_[index], starts_[index + 1] - starts_[index]);
    };
    double time_s = fine_uniform(draw(0)) * fixes_.back().time_s;
    const auto next = std::upper_bound(starts_.begin() + 1, starts_.end() - 1, time_s,
                                       [&](double time, u32 start) { return time < fixes_[start].time_s; });
    std::span<const Fix> stretch = stretch_at(next - starts_.begin() - 1);
    int draws = 0;
    for (Vec2& position : path) {
        while (time_s > stretch.back().time_s) {
            const double beyond = time_s - stretch.back().time_s;
            stretch = stretch_at(uniform_index(draw(++draws).a, count_of(starts_) - 1));
            time_s = stretch.front().time_s + beyond;
        }
        position = position_at(stretch, time_s);
        time_s += step_s;
    }
}

Node sketch_trace(const Dataset& data, Vec2 area_m, const std::vector<Path>& community) {
    const Vec2 middle = middle_of_area(data, area_m);
    const auto position = [&](u32 i) { return Vec2{data.fixes[i].x_m, data.fixes[i].y_m} - middle; };
    std::vector<u32> near;
    for (u32 i = 0; i < data.fixes.size(); ++i) {
        if (std::abs(position(i).x) <= area_m.x && std::abs(position(i).y) <= area_m.y) {
            near.push_back(i);
        }
    }
    return sketch_data(
        count_of(near), [&](int i) { return position(near[i]) + 0.5F * area_m; }, community);
}

}  // namespace skybid
