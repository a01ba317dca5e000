#pragma once

#include <cmath>

#include "tests/reference/common.hpp"

namespace reference::mission_planning {

using Vector = std::vector<double>;
using Path = std::vector<Point>;

/// One pair, with the symbols of the model's equations.
struct Pair {
    struct Device {
        Point w;
        double load, ell, p, a, battery;
    };

    std::vector<Device> devices;
    int groups;
    double tau, height, kappa, cpu, largest, stride, budget, w_e, w_p;

    [[nodiscard]] double rate(const Device& d, double ground2) const {
        return tau * 0.25 * std::log2(1 + d.a / (ground2 + height * height));
    }
    [[nodiscard]] int group(int k) const { return groups == 1 ? 0 : k; }
};

struct Schedule {
    Path path;
    Matrix alpha;  ///< By device and step, like the next.
    Matrix rate;
    Matrix idle_price;  ///< By group and step.
    Vector local_mbit;
    Vector spare_price;
    double delta = 0;
    double value = inf;
    double penalty = inf;
    bool feasible = false;
};

/// The interior-point iteration, with a dense Jacobian and a dense Cholesky factor.
Schedule schedule(const Pair& pair, const Path& path);

}  // namespace reference::mission_planning
