#pragma once

#include "tests/reference/radio.hpp"

namespace reference::bargaining {

struct Parameters {
    int epoch_slots = 10;
    double energy_budget_j_per_ghz = 3600;
    double uav_energy_budget_j = 360000;
    double user_weight = 0.5;
    double server_weight = 0.5;
    double user_budget = 20;
    double price_cap = 1;
    int bargaining_rounds = 100;
    bool local_first = true;
    Radio radio;
};

struct Server {
    Point start;
    Point end;
    double cpu;
    int cores;
};

struct User {
    double cpu;
    double power_dbm;
    std::vector<Point> path;
};

struct Task {
    int slot;
    int user;
    double size;
    double cycles_per_bit;
    double deadline;
    std::vector<double> los;
    std::vector<double> nlos;
    std::vector<double> sight{};  ///< For each UAV; empty for none.
};

struct Market {
    int slots = 0;
    std::vector<Server> servers;
    std::vector<User> users;
    std::vector<Task> tasks;
};

Market draw(Generator& random);

/// `optimal` has only the simplest bound, and so is for light loads only.
Metrics solve(const Parameters& parameters, const Market& market, const std::string& scheme);

}  // namespace reference::bargaining
