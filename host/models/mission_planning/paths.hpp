#pragma once

#include "host/models/mission_planning/problem.hpp"

namespace skybid::mission_planning {

/// Scales a path towards the base until it obeys speed and battery.
void shrink(const Problem& problem, Path& path);

/// A short round trip through all devices, at even speed. `stops` is working room.
void make_tour(const Problem& problem, int slots, Path& stops, Path& path);

/// The same curve with another number of slots.
void resample(const Problem& problem, const Path& old, int slots, Path& path);

}  // namespace skybid::mission_planning
