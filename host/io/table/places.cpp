#include "host/io/table/places.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace skybid::table {
namespace {

std::size_t drop_repeats(std::deque<Record>& rows) {
    const auto position = [&](u32 i) { return std::pair(rows[i].east, rows[i].north); };
    std::vector<u32> order(rows.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, {}, position);
    std::vector<bool> is_repeat(rows.size());
    for (std::size_t i = 1; i < order.size(); ++i) {
        is_repeat[order[i]] = position(order[i]) == position(order[i - 1]);
    }
    std::size_t kept = 0;
    for (std::size_t i = 0; i < rows.size(); ++i) {
        if (!is_repeat[i]) {
            rows[kept++] = rows[i];
        }
    }
    rows.resize(kept);
    return order.size() - kept;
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

}  // namespace

PlaceFindings assemble_places(std::deque<Record>& rows, Unit unit, Dataset& data) {
    PlaceFindings findings{.repeats = drop_repeats(rows)};
    const auto [east, north] = median_position(rows);
    findings.strays = drop_outliers(rows, Projection(unit, {east, north}));
    for (const Record& row : rows) {
        data.places.push_back(place_of(row, unit, data.places.size()));
    }
    std::ranges::stable_sort(data.places, {}, &Place::position_m);
    // Spellings that differ by less than a millimetre.
    const auto end = std::unique(data.places.begin(), data.places.end(),
                                 [](const Place& a, const Place& b) { return a.position_m == b.position_m; });
    findings.repeats += data.places.end() - end;
    data.places.erase(end, data.places.end());
    return findings;
}

}  // namespace skybid::table
