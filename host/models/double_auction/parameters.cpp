#include "host/models/double_auction/parameters.hpp"

#include <cmath>
#include <numeric>

#include "kernels/double_auction/market.hpp"

namespace skybid::double_auction {

Parameters read_parameters(ParameterReader& read) {
    return {
        .uavs = read.integer({"uavs", "Number of UAVs", "", "Buyers"}, 20, {0, max_players}),
        .servers = read.integer({"servers", "Number of servers", "", "Sellers"}, 20, {0, max_players}),
        .task_types = read.integer({"task_types", "Number of task types", "", "Kinds of task, and of app"}, 4,
                                   {1, max_task_types}),
        .task_probability =
            read.real({"task_probability", "Task probability", "", "Chance that a UAV has a task of each type (ours)"},
                      0.5, {0, 1}),
        .idle_probability =
            read.real({"idle_probability", "Idle probability", "", "Chance that each app of a server is idle (ours)"},
                      0.5, {0, 1}),
        .ask = read.range({"ask", "Asking price", "", "A server's cost for one task (ours)"}, {0, 1}, {0, 1e6}),
        .overbid = read.range({"overbid", "Overbid", "", "A buyer's markup under bda (ours)"}, {0, 0.5}, {0, 1e3}),
        .radius_m = read.real({"radius_m", "Radius of the community", "m", "Of the disc that holds the community"}, 200,
                              {1e-3, 1e7}),
        .altitude_m = read.number({"altitude_m", "Altitude", "m", "Of the UAVs, within the range of the path-loss law"},
                                  50, {22.5, 300}),
        .carrier_ghz = read.number({"carrier_ghz", "Carrier frequency", "GHz", "Carrier frequency"}, 2, {1e-3, 1e3}),
        .bandwidth_mhz = read.number({"bandwidth_mhz", "Bandwidth", "MHz", "Of the shared channel"}, 20, {1e-3, 1e6}),
        .transmit_power_w = read.number({"transmit_power_w", "Transmit power", "W", "Of each UAV"}, 5, {1e-6, 1e6}),
        .noise_w = read.number({"noise_w", "Noise power", "W", "At each server"}, 1e-9, {1e-24, 1}),
        .interference_factor = read.real({"interference_factor", "Interference factor", "",
                                          "1 is the paper's shared channel, 0 gives each UAV its own (ours)"},
                                         1, {0, 1}),
        .compute_ms =
            read.number({"compute_ms", "Computing time", "ms", "A server's time for one task"}, 0.1, {0, 1e6}),
        .task_sizes_kbit = read.list({"task_sizes_kbit", "Task sizes", "kbit", "By type; the list repeats"},
                                     {300, 300, 400, 500}, {1e-3, 1e7}, {1, max_task_types}),
        .latency_thresholds_ms = read.list({"latency_thresholds_ms", "Latency thresholds", "ms",
                                            "Latency that fully satisfies, by type; the list repeats"},
                                           {2, 4, 4, 5}, {0, 1e9}, {1, max_task_types}),
        .satisfaction_decay_per_s = read.number({"satisfaction_decay_per_s", "Decay of satisfaction", "1/s",
                                                 "How fast satisfaction falls with lateness (ours)"},
                                                1, {0, 1e9}),
        .completion_weight = read.number({"completion_weight", "Weight of task completion", "",
                                          "Of tasks against apps in the union completion rate"},
                                         0.5, {0, 1}),
        .minute = read.integer(
            {"minute", "Minute of the day", "", "Of the day, for a Poisson count of UAVs; -1 uses `uavs` (ours)"}, -1,
            {-1, 1439}),
        .arrival_means =
            read.list({"arrival_means", "Mean arrivals", "", "Mean UAV count in minutes 0-359, 360-1079 and 1080-1439"},
                      {5, 25, 45}, {0, 500}, {3, 3}),
        .seller_choice = read.choice<SellerChoice>(
            {"seller_choice", "Choice of seller", "",
             "A winner's server under SBDA: by the paper's prose, or by line 14 of Algorithm 2"},
            {"best_gain", "highest_losing_bid"}),
        .radio = read_radio(read),
        .consensus = ledger::read_stake_rules(read),
    };
}

std::vector<u32> Parameters::arrival_thresholds() const {
    // The masses are built up by ratios and then normalised, which needs no exp() and its platform's last bit.
    const double mean = arrival_means[minute < 360 ? 0 : minute < 1080 ? 1 : 2];
    std::vector<double> cumulative{1};
    for (int count = 1; count < mean + 10 * std::sqrt(mean) + 20; ++count) {
        cumulative.push_back(cumulative.back() * mean / count);
    }
    std::partial_sum(cumulative.begin(), cumulative.end(), cumulative.begin());
    std::vector<u32> thresholds;
    for (const double below : cumulative) {
        if (const double scaled = below / cumulative.back() * 0x1p32; scaled < 0x1p32 - 1) {
            thresholds.push_back(static_cast<u32>(scaled));
        }
    }
    return thresholds;
}

Requirements declared_requirements() {
    return with_radio_requirements(
        {only_for_drawing({"uavs", "servers", "task_types", "task_probability", "idle_probability", "ask", "overbid",
                           "radius_m", "minute", "arrival_means"}),
         only_with("minute", "-1", {"uavs"}), not_with("minute", "-1", {"arrival_means"}),
         only_under({"bda"}, {"overbid"}), only_under({"bda", "sbda", "sbda_sd", "sbda_ld"}, {"seller_choice"}),
         only_with("consensus", "true", {"dishonest_share", "delegates", "reputation_accuracy", "stake"})});
}

}  // namespace skybid::double_auction
