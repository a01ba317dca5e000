#pragma once

#include "kernels/mission_planning/problem.hpp"

namespace skybid::mission_planning {

/// A point for each slot. It starts and ends at the base.
using Path = std::span<Point>;

/// Scales a path down until it obeys speed and battery.
SKYBID_HD inline void shrink(const Problem& problem, Path path) {
    double longest = 0;
    double sum = 0;
    for (int t = 1; t < count_of(path); ++t) {
        const double squared_move = squared_length(path[t] - path[t - 1]);
        longest = max(longest, squared_move);
        sum += squared_move;
    }
    const double scale = 1 / max(1.0, ::sqrt(max(longest / square(problem.stride_m), sum / problem.flight_budget_m2)));
    for (Point& point : path) {
        point = scale * point;
    }
}

namespace detail {

SKYBID_HD inline void visit_nearest_first(const Problem& problem, Point* stops) {
    for (int k = 0; k < problem.devices; ++k) {
        stops[k + 1] = problem.sources[k].position;
    }
    stops[0] = stops[problem.devices + 1] = {};
    for (int next = 1; next <= problem.devices; ++next) {
        int nearest = next;
        for (int i = next + 1; i <= problem.devices; ++i) {
            if (squared_length(stops[i] - stops[next - 1]) < squared_length(stops[nearest] - stops[next - 1])) {
                nearest = i;
            }
        }
        // The others stay in index order, for ties.
        const Point chosen = stops[nearest];
        for (int i = nearest; i > next; --i) {
            stops[i] = stops[i - 1];
        }
        stops[next] = chosen;
    }
}

/// Reverses parts of a tour for as long as that shortens it.
SKYBID_HD inline void untangle(Point* stops, int devices) {
    for (bool changed = true; changed;) {
        changed = false;
        for (int i = 1; i < devices; ++i) {
            for (int j = i + 1; j <= devices; ++j) {
                const double before = length(stops[i] - stops[i - 1]) + length(stops[j + 1] - stops[j]);
                if (length(stops[j] - stops[i - 1]) + length(stops[j + 1] - stops[i]) >= before - 1e-6) {
                    continue;
                }
                for (int low = i, high = j; low < high; ++low, --high) {
                    const Point kept = stops[low];
                    stops[low] = stops[high];
                    stops[high] = kept;
                }
                changed = true;
            }
        }
    }
}

}  // namespace detail

/// A short round trip over all devices, at an even pace. `stops` is room for them and the two ends.
SKYBID_HD inline void make_tour(const Problem& problem, Point* stops, Path path) {
    detail::visit_nearest_first(problem, stops);
    detail::untangle(stops, problem.devices);
    const auto leg_length = [&](int leg) { return length(stops[leg + 1] - stops[leg]); };
    const double total = sum_of(problem.devices + 1, leg_length);
    const int moves = count_of(path) - 1;
    int leg = 0;
    double leg_start = 0;
    path[0] = path[moves] = {};
    for (int t = 1; t < moves; ++t) {
        const double flown = total * t / moves;
        while (leg < problem.devices && leg_start + leg_length(leg) < flown) {
            leg_start += leg_length(leg++);
        }
        const double share = leg_length(leg) > 0 ? (flown - leg_start) / leg_length(leg) : 0;
        path[t] = stops[leg] + share * (stops[leg + 1] - stops[leg]);
    }
    shrink(problem, path);
}

/// The same route in another number of slots.
SKYBID_HD inline void resample(const Problem& problem, std::span<const Point> old, Path path) {
    const int moves = count_of(path) - 1;
    path[0] = path[moves] = {};
    for (int t = 1; t < moves; ++t) {
        const double place = static_cast<double>(t) * (count_of(old) - 1) / moves;
        const auto before = static_cast<int>(place);
        path[t] = old[before] + (place - before) * (old[before + 1] - old[before]);
    }
    shrink(problem, path);
}

}  // namespace skybid::mission_planning
