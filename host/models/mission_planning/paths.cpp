#include "host/models/mission_planning/paths.hpp"

#include <algorithm>
#include <cmath>

namespace skybid::mission_planning {
namespace {

/// Nearest neighbours first, then improved by reversing parts.
void order_stops(const Problem& problem, Path& stops) {
    const int devices = problem.device_count();
    stops.assign(1, {});
    for (const Problem::Source& device : problem.devices) {
        stops.push_back(device.position);
    }
    for (auto next = stops.begin() + 1; next != stops.end(); ++next) {
        const Point here = *(next - 1);
        const auto nearest = std::min_element(
            next, stops.end(), [&](Point a, Point b) { return squared_length(a - here) < squared_length(b - here); });
        std::rotate(next, nearest, nearest + 1);  // Keeps the others in index order, for ties.
    }
    stops.emplace_back();
    for (bool changed = true; changed;) {
        changed = false;
        for (int i = 1; i < devices; ++i) {
            for (int j = i + 1; j <= devices; ++j) {
                const double before = length(stops[i] - stops[i - 1]) + length(stops[j + 1] - stops[j]);
                if (length(stops[j] - stops[i - 1]) + length(stops[j + 1] - stops[i]) < before - 1e-6) {
                    std::reverse(stops.begin() + i, stops.begin() + j + 1);
                    changed = true;
                }
            }
        }
    }
}

}  // namespace

void shrink(const Problem& problem, Path& path) {
    const auto squared_move = [&](int t) { return squared_length(path[t + 1] - path[t]); };
    const int moves = count_of(path) - 1;
    const double excess = std::sqrt(max(greatest_of(moves, squared_move) / square(problem.stride_m),
                                        sum_of(moves, squared_move) / problem.flight_budget_m2));
    for (Point& point : path) {
        point = (1 / max(1.0, excess)) * point;
    }
}

void make_tour(const Problem& problem, int slots, Path& stops, Path& path) {
    order_stops(problem, stops);
    const auto leg_length = [&](int leg) { return length(stops[leg + 1] - stops[leg]); };
    const double total = sum_of(count_of(stops) - 1, leg_length);
    path.assign(slots, {});
    int leg = 0;
    double leg_start = 0;
    for (int t = 1; t + 1 < slots && total > 0; ++t) {
        const double flown = total * t / (slots - 1);
        while (leg + 2 < count_of(stops) && leg_start + leg_length(leg) < flown) {
            leg_start += leg_length(leg++);
        }
        path[t] = stops[leg] +
                  (leg_length(leg) > 0 ? (flown - leg_start) / leg_length(leg) : 0) * (stops[leg + 1] - stops[leg]);
    }
    shrink(problem, path);
}

void resample(const Problem& problem, const Path& old, int slots, Path& path) {
    path.assign(slots, {});
    for (int t = 1; t + 1 < slots; ++t) {
        const double place = static_cast<double>(t) * (count_of(old) - 1) / (slots - 1);
        const auto before = static_cast<int>(place);
        path[t] = old[before] + (place - before) * (old[before + 1] - old[before]);
    }
    shrink(problem, path);
}

}  // namespace skybid::mission_planning
