#pragma once

#include "kernels/core/double_math.hpp"
#include "kernels/core/numbers.hpp"
#include "kernels/mission_planning/market.hpp"

namespace skybid::mission_planning {

/// Horizontal, in metres from the UAV's base.
struct Point {
    double x = 0;
    double y = 0;
};

SKYBID_HD inline Point operator+(Point a, Point b) { return {a.x + b.x, a.y + b.y}; }
SKYBID_HD inline Point operator-(Point a, Point b) { return {a.x - b.x, a.y - b.y}; }
SKYBID_HD inline Point operator*(double scale, Point a) { return {scale * a.x, scale * a.y}; }
SKYBID_HD inline double squared_length(Point a) { return a.x * a.x + a.y * a.y; }
SKYBID_HD inline double length(Point a) { return ::sqrt(squared_length(a)); }

template <class Real>
SKYBID_HD Real cube(const Real& value) {
    return value * value * value;
}

/// Adds term(0..count - 1) in that order.
template <class Term>
SKYBID_HD double sum_of(int count, Term term) {
    double sum = 0;
    for (int i = 0; i < count; ++i) {
        sum += term(i);
    }
    return sum;
}

/// A device, in the planner's units.
struct Source {
    Point position;
    double task_mbit;
    double local_mbit_per_slot;
    double power_w;
    double snr_at_1m;
    double battery_j;

    /// The most that it can compute itself in so many slots.
    [[nodiscard]] SKYBID_HD double local_limit_mbit(int slots) const {
        return min(task_mbit, slots * local_mbit_per_slot);
    }
};

/// One UAV and one area, in the planner's units.
struct Problem {
    Problem() = default;

    /// `room` takes the area's devices.
    SKYBID_HD Problem(const Physics& physics, const Uav& uav, std::span<const Device> area, Variant variant,
                      Source* room)
        : sources(room),
          devices(count_of(area)),
          groups(variant == Variant::fixed_time ? max(devices, 1) : 1),
          base{uav.base_x_m, uav.base_y_m},
          slot_s(physics.slot_s),
          altitude_m(physics.altitude_m),
          mbit_per_doubling(physics.slot_s * physics.bandwidth_mhz),
          chip_w_per_ghz3(physics.chip_w_per_ghz3),
          mbit_per_ghz(1000 * physics.slot_s / physics.cycles_per_bit),
          uav_mbit_per_slot(mbit_per_ghz * uav.cpu_ghz),
          stride_m(uav.speed_m_per_s * physics.slot_s),
          energy_weight(physics.area_weight * (1 - physics.time_weight)),
          profit_weight((1 - physics.area_weight) * uav.price_coins_per_mbit) {
        double all_mbit = 0;
        for (int k = 0; k < devices; ++k) {
            const Device& device = area[k];
            room[k] = {Point{device.x_m, device.y_m} - base,
                       device.task_mbit,
                       variant == Variant::full_offload ? 0 : mbit_per_ghz * device.cpu_ghz,
                       double_math::power_ratio(device.power_dbm - 30.0),
                       double_math::power_ratio(device.power_dbm + physics.reference_gain_db - physics.noise_dbm),
                       device.battery_j};
            largest_task_mbit = max<double>(largest_task_mbit, device.task_mbit);
            all_mbit += device.task_mbit;
        }
        // The most that computing could take is set aside.
        const double computing_j =
            chip_w_per_ghz3 * square(double{uav.cpu_ghz}) * physics.cycles_per_bit * all_mbit / 1000;
        flight_budget_m2 = (1000.0 * uav.battery_kj - computing_j) * 2 * slot_s / physics.uav_mass_kg;
    }

    [[nodiscard]] SKYBID_HD int group_size() const { return devices / groups; }
    [[nodiscard]] SKYBID_HD double mbit_per_slot(double snr) const {
        return mbit_per_doubling * double_math::log2_1p(snr);
    }

    [[nodiscard]] SKYBID_HD double squared_distance(int device, Point uav) const {
        return squared_length(uav - sources[device].position) + square(altitude_m);
    }

    /// Of an upload that takes a whole slot.
    [[nodiscard]] SKYBID_HD double mbit_per_slot(int device, Point uav) const {
        return mbit_per_slot(sources[device].snr_at_1m / squared_distance(device, uav));
    }

    /// Of a device that computes so much over the whole mission, at a constant clock.
    [[nodiscard]] SKYBID_HD double local_energy_j(double mbit, int slots) const {
        return chip_w_per_ghz3 * slots * slot_s * cube(mbit / (slots * mbit_per_ghz));
    }

    const Source* sources = nullptr;
    int devices = 0;
    int groups = 1;  ///< Each owns an equal part of every slot's airtime and CPU.
    Point base;      ///< In the market's coordinates.
    double slot_s = 0;
    double altitude_m = 0;
    double mbit_per_doubling = 0;  ///< Uploaded in one slot, for each doubling of one plus the SNR.
    double chip_w_per_ghz3 = 0;
    double mbit_per_ghz = 0;  ///< Computed in one slot.
    double uav_mbit_per_slot = 0;
    double stride_m = 0;
    double energy_weight = 0;
    double profit_weight = 0;
    double largest_task_mbit = 0;
    double flight_budget_m2 = 0;  ///< For the sum of the moves' squares.
};

/// Scales the objective down so far that no saving is worth a shortfall.
SKYBID_HD inline double cost_scale(const Problem& problem, int slots) {
    const double most_cost = sum_of(problem.devices, [&](int k) {
        const Source& device = problem.sources[k];
        const double upload_j =
            device.power_w * problem.slot_s * device.task_mbit / problem.mbit_per_slot(k, device.position);
        return problem.profit_weight * device.task_mbit +
               problem.energy_weight * (problem.local_energy_j(device.local_limit_mbit(slots), slots) + upload_j);
    });
    return most_cost > 0 ? 0.001 / most_cost : 0;
}

/// A shortfall within this share of the largest task counts as none, which lets round inputs fit exactly.
inline constexpr double shortfall_tolerance = 1e-6;

}  // namespace skybid::mission_planning
