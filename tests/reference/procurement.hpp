#pragma once

#include "tests/reference/casa.hpp"

namespace reference::procurement {

struct Slot {
    std::vector<double> costs;
    std::vector<double> bids;
    std::vector<Task> tasks;
};

struct Market {
    std::vector<Point> starts;
    std::vector<double> battery_wh;
    std::vector<Slot> slots;
};

Market draw(Generator& random, int uavs = 15, int users = 55, int slots = 45, double active_share = 0.8);

/// `optimal` is by enumeration, and so for one small slot only.
Metrics solve(const Parameters& parameters, const Market& market, const std::string& scheme);

}  // namespace reference::procurement
