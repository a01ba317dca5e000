#pragma once

#include <array>
#include <cstddef>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "skybid/turn.hpp"

namespace skybid::mission_planning {

struct Uav {
    float base_x_m;
    float base_y_m;
    float speed_m_per_s;
    float cpu_ghz;
    float battery_kj;
    float price_coins_per_mbit;
};

struct Device {
    float x_m;
    float y_m;
    float task_mbit;
    float cpu_ghz;
    float power_dbm;
    float battery_j;
};

using Area = std::vector<Device>;

/// The parameters of the same names, which hold for every mission.
struct Physics {
    double altitude_m;
    double uav_mass_kg;
    double cycles_per_bit;
    double chip_w_per_ghz3;
    double bandwidth_mhz;
    double reference_gain_db;
    double noise_dbm;
    double slot_s;
    int max_slots;
    double time_weight;
    double area_weight;
};

/// One UAV's mission over one area. It has as many slots as points in its path.
struct Plan {
    std::vector<std::array<double, 2>> path_m;
    std::vector<double> upload_share;    ///< At [slot * devices + device].
    std::vector<double> compute_share;   ///< Likewise.
    std::vector<double> uav_cpu_ghz;     ///< For each slot.
    std::vector<double> device_cpu_ghz;  ///< For each device.
};

/// What the paper's planner makes of one pair.
struct Quote {
    double completion_s;
    double area_cost;
    double uav_profit_coins;
    double objective;
};

struct Market {
    Physics physics;
    std::span<const Uav> uavs;
    std::span<const Area> areas;
    std::span<const std::optional<Quote>> quotes;

    /// Empty if the paper's planner finds no plan.
    [[nodiscard]] const std::optional<Quote>& quote(std::size_t uav, std::size_t area) const {
        return quotes[uav * areas.size() + area];
    }
};

struct Mission {
    int uav;
    int area;
    Plan plan{};  ///< Your own, which is checked against every constraint; with no path, the paper's.
};

/// A UAV may fly one mission, and an area may get one.
using Scheme = std::function<std::vector<Mission>(const Market&)>;

/// For `Program::add_full`.
namespace full {

using Scheme = std::function<std::vector<Mission>(const Market&, Turn&)>;

}  // namespace full
}  // namespace skybid::mission_planning
