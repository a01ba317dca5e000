#pragma once

#include "tests/reference/radio.hpp"

namespace reference::stackelberg {

struct Parameters {
    double transmit_power_w = 1;
    double mining_reward_coins = 100;
    bool rational = false;
    bool exact = false;
    int population = 32;
    int generations = 50;
    Radio radio;
};

struct Uav {
    Point position;
    double bandwidth;
    double compute;
    double random_pick;
};

struct User {
    Point position;
    double task_mbit;
    double cycles_per_bit;
    double upload_deadline;
    double compute_deadline;
    double alpha;
    double beta;
    int cluster;
    LinkDraw link{};
};

struct Market {
    std::vector<Uav> uavs;
    std::vector<User> users;
    unsigned genetic_seed = 0;
};

/// The leader's problem of one UAV and one cluster.
struct Leader {
    struct Follower {
        double m, n, alpha, beta, limit_p, limit_q;
    };

    std::vector<Follower> followers;
    Uav uav{};
    double rivals = 0;
    double reward = 0;
    double top_p = 0;
    double top_q = 0;

    [[nodiscard]] double mining(double sold) const;

    /// Negative where the codes are infeasible.
    [[nodiscard]] double value(int g, int h) const;
};

Market draw(Generator& random);
void label_by_k_means(std::vector<User>& users, int clusters);

/// By UAV, then cluster.
std::vector<std::vector<Leader>> leaders(const Parameters& parameters, const Market& market);

/// One entry for each scheme, since they share the search for prices.
std::vector<Metrics> solve(const Parameters& parameters, const Market& market, const std::vector<std::string>& schemes);

}  // namespace reference::stackelberg
