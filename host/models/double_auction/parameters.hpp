#pragma once

#include "host/engine/requirement.hpp"
#include "host/ledger/consensus.hpp"
#include "host/radio/radio.hpp"
#include "kernels/double_auction/book.hpp"

namespace skybid::double_auction {

inline constexpr int max_players = 4096;

struct Parameters {
    int uavs;
    int servers;
    int task_types;
    float task_probability;
    float idle_probability;
    Interval<float> ask;
    Interval<float> overbid;
    float radius_m;
    double altitude_m;
    double carrier_ghz;
    double bandwidth_mhz;
    double transmit_power_w;
    double noise_w;
    float interference_factor;
    double compute_ms;
    std::vector<double> task_sizes_kbit;
    std::vector<double> latency_thresholds_ms;
    double satisfaction_decay_per_s;
    double completion_weight;
    int minute;
    std::vector<double> arrival_means;
    SellerChoice seller_choice;
    Radio radio;
    ledger::StakeRules consensus;

    [[nodiscard]] bool has_arrivals() const { return minute >= 0; }

    /// Entry n is 2^32 P(count <= n), up to where no 32-bit draw can reach.
    [[nodiscard]] std::vector<u32> arrival_thresholds() const;

    /// The most UAVs that a trial can have.
    [[nodiscard]] int uav_capacity() const { return has_arrivals() ? count_of(arrival_thresholds()) : uavs; }
};

[[nodiscard]] Parameters read_parameters(ParameterReader& read);
[[nodiscard]] Requirements declared_requirements();

}  // namespace skybid::double_auction
