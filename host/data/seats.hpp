#pragma once

#include <functional>

#include "host/data/stretches.hpp"

namespace skybid {

/// When a trace's movers are followed together: a window of equal steps.
struct Window {
    Vec2 area_m;
    int steps;
    double step_s;
};

/// Refuses a trace that is shorter than the window.
void require_window(const Dataset& data, Window window);

/// Gives each of `seats` to a mover who is in the area, who keeps it for as long as it stays. Fills positions from the
/// area's corner, by step and seat; an empty seat has a negative x. draw(0, 0) starts the window, and draw(1 + step,
/// seat) picks among newcomers.
void fill_seats(const Dataset& data, Window window, int seats, const std::function<RandomWords(int, int)>& draw,
                std::span<Vec2> positions);

}  // namespace skybid
