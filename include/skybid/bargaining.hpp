#pragma once

#include <functional>
#include <span>
#include <vector>

namespace skybid::bargaining {

/// One way to start a waiting task: on its user's own core, or on a server at the terms that they negotiated.
struct Option {
    int task;
    int user;
    int server;  ///< -1 for the user's core, 0 for the station, and u + 1 for UAV u.
    float ghz;
    float price_usd_per_ghz;
    float qoe;      ///< The user's utility, above 0.
    float revenue;  ///< The server's.
};

struct Vacancy {
    int idle_cores;
    float free_ghz;
};

/// One slot. Options come by task, and each task's best liked first.
struct Market {
    int slot;
    std::span<const Vacancy> servers;
    std::span<const Option> options;
};

/// Called for each slot that has options, and gives the places of those that it grants. A task may get one and a user's
/// core one task; a server's must fit its idle cores and free frequency. The others keep waiting. UAVs fly as under
/// `tjcct`.
using Scheme = std::function<std::vector<int>(const Market&)>;

}  // namespace skybid::bargaining
