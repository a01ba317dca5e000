#pragma once

#include "host/engine/parameters.hpp"
#include "kernels/procurement/draw.hpp"

namespace skybid::procurement {

inline constexpr int max_uavs = 512;
inline constexpr int max_users = 1024;
inline constexpr int max_slots = 1000;
inline constexpr Interval<double> size_bounds{1e-6, 1e6};
inline constexpr Interval<double> battery_bounds{0, 1e6};

struct Parameters {
    int uavs;
    int users;
    int slots;
    float slot_s;
    Laws laws;
    float coverage_radius_m;
    float max_flight_m;
    float capacity_mbit;
    int max_bids;
    double hover_j_per_slot;
    double flight_j_per_m;
    double compute_j_per_mbit;
    double flight_coins_per_m;
    double cloud_coins_per_mbit;
    double alpha;

    /// What is left for flight and computing once hovering is paid for.
    [[nodiscard]] double budget_j(double battery_wh, int horizon) const {
        return 3600 * battery_wh - horizon * hover_j_per_slot;
    }
    [[nodiscard]] double energy_j(View view) const {
        return compute_j_per_mbit * view.load_mbit + flight_j_per_m * view.flight_m;
    }
    [[nodiscard]] double full_job_j() const { return energy_j({capacity_mbit, max_flight_m}); }

    /// A UAV's claim, or its true cost: it needs nothing but the view.
    [[nodiscard]] double price(View view, double coins_per_mbit) const {
        return coins_per_mbit * view.load_mbit + flight_coins_per_m * view.flight_m;
    }
};

[[nodiscard]] Parameters read_parameters(ParameterReader& read);

}  // namespace skybid::procurement
