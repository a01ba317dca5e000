#pragma once

#include "tests/reference/common.hpp"

namespace reference::procurement {

struct Parameters {
    double radius = 400;
    double max_flight = 800;
    double capacity = 40;
    int max_bids = 8;
    double flight_coins_per_m = 0;
    double alpha = 1.2;
};

struct Task {
    Point position;
    double size;
};

using Members = std::vector<int>;

struct Set {
    Members members;
    double load;
    std::vector<Point> corners;
};

struct Offer {
    int uav;
    Members members;
    double load;
    double flight;
    Point point;
};

std::vector<Set> catalogue(const Parameters& parameters, const std::vector<Task>& tasks);
std::vector<Offer> offers(const Parameters& parameters, const std::vector<Task>& tasks, const std::vector<Set>& sets,
                          int uav, Point at);

}  // namespace reference::procurement
