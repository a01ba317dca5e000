#pragma once

#include "host/engine/requirement.hpp"
#include "host/ledger/consensus.hpp"
#include "host/radio/radio.hpp"
#include "kernels/stackelberg/draw.hpp"
#include "kernels/stackelberg/genetic.hpp"
#include "kernels/stackelberg/offers.hpp"

namespace skybid::stackelberg {

inline constexpr int max_uavs = 1024;
inline constexpr int max_users = 8192;

// Shared by the parameters and the market file.
inline constexpr Interval<double> capacity_bounds{1e-3, 1e6};
inline constexpr Interval<double> task_bounds{1e-4, 1e5};
inline constexpr Interval<double> cycles_bounds{1e-2, 1e7};
inline constexpr Interval<double> deadline_bounds{1e-4, 1e4};
inline constexpr Interval<double> value_bounds{1e-4, 1e6};

enum class Demand { paper, rational };
enum class Pricing { genetic, exact };

struct Parameters {
    int uavs;
    int users;
    int clusters;
    Laws laws;
    double altitude_m;
    double transmit_power_w;
    double reference_gain;
    double noise_dbm_per_hz;
    double noise_bandwidth_mhz;
    double speed_m_per_s;
    double uav_mass_kg;
    double flight_cost_coins_per_j;
    double chip_cost_coins_per_ghz3;
    float mining_reward_coins;  ///< All that eq. (21) shares by hash power.
    Demand demand;
    Pricing pricing;
    int population;
    int generations;
    float crossover_probability;
    double mutation_probability;
    Roulette roulette;
    Replacement replacement;
    float fixed_bandwidth_charge_coins;
    float fixed_compute_charge_coins;
    Radio radio;
    double carrier_ghz;
    ledger::WorkRules consensus;

    [[nodiscard]] int cluster_capacity() const { return min(clusters > 0 ? clusters : divide_up(users, 5), users); }
    [[nodiscard]] int series_steps() const { return pricing == Pricing::genetic ? generations + 1 : 0; }

    [[nodiscard]] Costs costs() const {
        return {altitude_m,
                flight_cost_coins_per_j * 0.5 * uav_mass_kg * speed_m_per_s,
                chip_cost_coins_per_ghz3,
                mining_reward_coins,
                fixed_bandwidth_charge_coins,
                fixed_compute_charge_coins};
    }
};

[[nodiscard]] Parameters read_parameters(ParameterReader& read);
[[nodiscard]] Requirements declared_requirements();

}  // namespace skybid::stackelberg
