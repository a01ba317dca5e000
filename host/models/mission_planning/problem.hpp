#pragma once

#include <cmath>
#include <vector>

#include "host/models/mission_planning/arithmetic.hpp"
#include "skybid/mission_planning.hpp"

namespace skybid::mission_planning {

/// Horizontal, in metres from the UAV's base.
struct Point {
    double x = 0;
    double y = 0;
};

inline Point operator+(Point a, Point b) { return {a.x + b.x, a.y + b.y}; }
inline Point operator-(Point a, Point b) { return {a.x - b.x, a.y - b.y}; }
inline Point operator*(double scale, Point a) { return {scale * a.x, scale * a.y}; }
inline double squared_length(Point a) { return a.x * a.x + a.y * a.y; }
inline double length(Point a) { return std::sqrt(squared_length(a)); }

using Path = std::vector<Point>;

enum class Variant { joint, fixed_time, full_offload };
inline constexpr int variant_count = 3;

/// One UAV and one area, in the planner's units.
struct Problem {
    struct Source {
        Point position;
        double task_mbit;
        double local_mbit_per_slot;
        double power_w;
        double snr_at_1m;
        double battery_j;
    };

    std::vector<Source> devices;
    int groups = 1;  ///< Each owns an equal part of every slot's airtime and CPU.
    double slot_s = 0;
    double altitude_m = 0;
    double bandwidth_mhz = 0;
    double chip_w_per_ghz3 = 0;
    double mbit_per_ghz = 0;  ///< Computed in one slot.
    double uav_mbit_per_slot = 0;
    double largest_task_mbit = 0;
    double stride_m = 0;
    double flight_budget_m2 = 0;  ///< For the sum of the moves' squares.
    double energy_weight = 0;
    double profit_weight = 0;

    void set(const Physics& physics, const Uav& uav, const Area& area, Variant variant);

    [[nodiscard]] int device_count() const { return count_of(devices); }
    [[nodiscard]] int group_size() const { return device_count() / groups; }

    [[nodiscard]] double squared_distance(const Source& device, Point uav) const {
        return squared_length(uav - device.position) + square(altitude_m);
    }
    [[nodiscard]] double mbit_per_slot(double snr) const { return slot_s * bandwidth_mhz * log2_1p(snr); }

    /// The most that a device can compute itself in so many slots.
    [[nodiscard]] static double local_limit_mbit(const Source& device, int slots) {
        return min(device.task_mbit, slots * device.local_mbit_per_slot);
    }
};

/// A shortfall within this share of the largest task counts as none, which lets round inputs fit exactly.
inline constexpr double shortfall_tolerance = 1e-6;

}  // namespace skybid::mission_planning
