#include "host/data/neighbourhoods.hpp"

#include <algorithm>
#include <cmath>

#include "host/base/error.hpp"
#include "host/data/sketch.hpp"

namespace skybid {
namespace {

double squared_distance(const Place& a, const Place& b) {
    return square(a.position_m[0] - b.position_m[0]) + square(a.position_m[1] - b.position_m[1]) +
           square(a.position_m[2] - b.position_m[2]);
}

Vec2 seen_from(const Place& centre, const Place& place) {
    double east = 0;
    double north = 0;
    for (int axis = 0; axis < 3; ++axis) {
        east += centre.east[axis] * (place.position_m[axis] - centre.position_m[axis]);
        north += centre.north[axis] * (place.position_m[axis] - centre.position_m[axis]);
    }
    // Keeps the distance, so that a place beyond the horizon does not fold back towards the centre.
    const double flat = square(east) + square(north);
    const double scale = flat > 0 ? std::sqrt(squared_distance(centre, place) / flat) : 0;
    return {static_cast<float>(scale * east), static_cast<float>(scale * north)};
}

}  // namespace

std::span<const Vec2> Neighbourhoods::around(u32 word) {
    const int index = uniform_index(word, count_of(data_->places));
    if (const auto found = known_.find(index); found != known_.end()) {
        return found->second;
    }
    if (constexpr std::size_t most_kept = 1 << 21; known_.size() * (size_ + 10) > most_kept) {
        known_.clear();
    }
    const Place& centre = data_->places[index];
    by_distance_.clear();
    for (const Place& place : data_->places) {
        by_distance_.emplace_back(squared_distance(centre, place), &place);
    }
    std::partial_sort(by_distance_.begin(), by_distance_.begin() + size_, by_distance_.end(),
                      [](const auto& a, const auto& b) {
                          return a.first != b.first ? a.first < b.first : a.second->row < b.second->row;
                      });
    std::vector<Vec2>& nearest = known_[index];
    for (int i = 0; i < size_; ++i) {
        nearest.push_back(seen_from(centre, *by_distance_[i].second));
    }
    return nearest;
}

Node Neighbourhoods::sketch(u32 word) {
    const Place& centre = data_->places[uniform_index(word, count_of(data_->places))];
    std::vector<Path> community;
    for (const Vec2 position : around(word)) {
        community.push_back({position});
    }
    return sketch_data(
        count_of(data_->places), [&](int i) { return seen_from(centre, data_->places[i]); }, community);
}

void require_places(const Dataset& data, int size, std::string_view parameter) {
    if (size > count_of(data.places)) {
        reject("{} = {} is more than the {} usable places of the data; give at most that many", parameter, size,
               data.places.size());
    }
}

}  // namespace skybid
