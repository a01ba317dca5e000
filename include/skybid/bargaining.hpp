#pragma once

#include <array>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "skybid/turn.hpp"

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

/// For `Program::add_full`.
namespace full {

/// A task that waits, and may still finish in time.
struct Task {
    int id;  ///< As in `Option::task`.
    int user;
    float x_m;
    float y_m;
    float size_mbit;
    float gigacycles;
    float left_s;                     ///< Until its deadline.
    float power_dbm;                  ///< Its user's,
    float user_ghz;                   ///< as is this.
    std::span<const float> upload_s;  ///< To each server.
    std::span<const Option> options;  ///< Its own, best liked first.
};

/// The station or a UAV.
struct Site {
    float x_m;
    float y_m;
    float end_x_m;  ///< Where it must be after the last epoch.
    float end_y_m;
    float cpu_ghz;
};

struct Market : bargaining::Market {
    int slots;
    bool ends_epoch;  ///< UAVs move after this slot.
    std::span<const Task> tasks;
    std::span<const Site> sites;  ///< For each server.
};

/// They are rounded to float32, and must meet the task's deadline, its user's budget and the price cap.
struct Terms {
    double ghz;
    double price_usd_per_ghz;
};

struct Grant {
    int task;
    int server;                    ///< -1 for its user's core.
    std::optional<Terms> terms{};  ///< Your own, in place of the option's. With them, the pair needs no option.
};

struct Decision {
    std::vector<Grant> grants;

    /// Empty, or each UAV's step in metres, which counts if the slot ends an epoch. It must be within the UAV's speed,
    /// and is bent as little as is needed to keep the destination within reach. With none, UAVs fly as under `tjcct`.
    std::vector<std::array<double, 2>> moves{};

    /// As under the parameter of this name, tasks that get their own core start first and take no part in the matching,
    /// so that none of them is in a blocking pair.
    bool local_first = false;
};

/// Called for every slot.
using Scheme = std::function<Decision(const Market&, Turn&)>;

}  // namespace full
}  // namespace skybid::bargaining
