#pragma once

#include "kernels/core/scratch.hpp"
#include "kernels/mission_planning/paths.hpp"

namespace skybid::mission_planning {

/// The largest plans that some memory is laid out for.
struct Room {
    int devices;
    int slots;
};

/// How the devices draw one slot's point towards them.
struct Spring {
    double pull;   ///< The sum over the devices,
    Point anchor;  ///< and that of each one's pull times its position.
};

/// A path with its best schedule. It points into memory that lasts as long as the search.
struct State {
    SKYBID_HD State(Scratch& s, Room room)
        : points(s.take<Point>(room.slots)),
          springs(s.take<Spring>(room.slots)),
          local_share(s.take<double>(room.devices)),
          upload_share(s.take<double>(i64{room.slots} * room.devices)) {}

    [[nodiscard]] SKYBID_HD Path path() const { return {points, static_cast<std::size_t>(slots)}; }
    [[nodiscard]] SKYBID_HD bool has_failed() const { return !(value < infinity); }

    Point* points;
    Spring* springs;
    double* local_share;   ///< Of the most that each device can compute itself.
    double* upload_share;  ///< At [slot * devices + device], for all slots but the last.
    int slots = 0;
    bool is_feasible = false;
    double value = infinity;
    double penalty = infinity;
    double total_pull = 0;
};

}  // namespace skybid::mission_planning
