#pragma once

#include "tests/reference/radio.hpp"

namespace reference::double_auction {

struct Parameters {
    double altitude_m = 50;
    double interference_factor = 1;
    double satisfaction_decay_per_s = 1;
    double completion_weight = 0.5;
    Radio radio;
};

struct Player {
    Point position;
    std::vector<bool> types;
    double price = 0;               ///< Overbid or ask.
    std::vector<LinkDraw> links{};  ///< A UAV's, to each server; empty for none.
};

struct Market {
    int task_types = 4;
    std::vector<Player> uavs;
    std::vector<Player> servers;
    Matrix bids;  ///< Empty unless they are the user's own.
};

Market draw(Generator& random, int uavs = 20, int servers = 20);
Matrix satisfaction(const Parameters& parameters, const Market& market);
Metrics solve(const Parameters& parameters, const Market& market, const std::string& scheme);

}  // namespace reference::double_auction
