#pragma once

#include <functional>

#include "tests/reference/common.hpp"

namespace reference::bargaining {

struct Option {
    int task = -1;
    int user = -1;
    int server = -1;  ///< -1 is local.
    double f = 0;
    double p = 0;
    double q = 0;
    double r = 0;
};

/// Step 4 of one slot.
struct Slot {
    std::vector<int> idle;
    std::vector<double> free;
    std::vector<std::vector<Option>> options;  ///< For each task that has any, best liked first.
    std::vector<Option> granted;

    void defer_acceptance(int most_tasks);
    void take_in_turn(const std::function<bool(const Option&)>& allowed);
    void play(const std::function<Option(const Option&, double f)>& at_frequency);
    void maximise();
    [[nodiscard]] int blocking_pairs() const;
};

}  // namespace reference::bargaining
