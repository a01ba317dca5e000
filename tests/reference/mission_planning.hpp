#pragma once

#include "tests/reference/common.hpp"

namespace reference::mission_planning {

struct Parameters {
    double slot_s = 0.5;
    double altitude_m = 15;
    int max_slots = 400;
};

struct Uav {
    Point base;
    double speed;
    double cpu;
    double battery_kj;
    double price;
};

struct Device {
    Point position;
    double task;
    double cpu;
    double power_dbm;
    double battery;
};

struct Market {
    std::vector<Uav> uavs;
    std::vector<std::vector<Device>> areas;
};

Market draw(Generator& random);
Metrics solve(const Parameters& parameters, const Market& market, const std::string& scheme);

}  // namespace reference::mission_planning
