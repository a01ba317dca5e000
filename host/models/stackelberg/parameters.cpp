#include "host/models/stackelberg/parameters.hpp"

namespace skybid::stackelberg {
namespace {

Laws read_laws(ParameterReader& read) {
    return {.area_side_m = read.real({"area_side_m", "Side of the area", "m", "Of the square that holds everyone"},
                                     1000, {1e-3, 1e7}),
            .bandwidth_mhz =
                read.range({"bandwidth_mhz", "Bandwidth", "MHz", "What a UAV can sell"}, {5, 25}, capacity_bounds),
            .compute_ghz = read.range({"compute_ghz", "Computing capacity", "GHz", "What a UAV can sell, or mine with"},
                                      {5, 25}, capacity_bounds),
            .task_mbit = read.range({"task_mbit", "Task size", "Mbit", "A user's task"}, {1, 1.9}, task_bounds),
            .cycles_per_bit =
                read.range({"cycles_per_bit", "Cycles per bit", "", "Of a task"}, {1000, 1300}, cycles_bounds),
            .upload_deadline_s = read.range({"upload_deadline_s", "Upload deadline", "s", "For a user's upload"},
                                            {0.5, 1}, deadline_bounds),
            .compute_deadline_s =
                read.range({"compute_deadline_s", "Computing deadline", "s", "For computing a user's task"}, {0.5, 1},
                           deadline_bounds),
            .upload_value_coins = read.range({"upload_value_coins", "Value of uploading", "coins",
                                              "What just meeting the upload deadline is worth (ours)"},
                                             {8, 12}, value_bounds),
            .compute_value_coins = read.range({"compute_value_coins", "Value of computing", "coins",
                                               "What just meeting the compute deadline is worth (ours)"},
                                              {8, 12}, value_bounds)};
}

/// Eqs. (18) to (21). Every term is proportional to a UAV's share of the hash power, so they act as one reward.
float read_mining_reward(ParameterReader& read) {
    const float fixed = read.real({"mining_reward_coins", "Mining reward", "coins",
                                   "For a block before any halving, shared by hash power (ours)"},
                                  100, {0, 1e9});
    const float halvings = read.real(
        {"halvings", "Number of halvings", "", "The chain's age over that reward's half-life, eq. (18)"}, 0, {0, 64});
    const float block_mbit =
        read.real({"block_mbit", "Block size", "Mbit", "A block's size, for the next two"}, 1, {0, 1e3});
    const float for_size = read.real(
        {"block_coins_per_mbit", "Reward for block size", "coins/Mbit", "The reward for a block's size, eq. (19)"}, 0,
        {0, 1e5});
    const float loss = read.real({"block_loss_per_mbit", "Block loss rate", "1/Mbit",
                                  "A block counts with the chance exp(-this times its size)"},
                                 0, {0, 1e3});
    const float for_taking_part = read.real(
        {"participation_coins", "Participation reward", "coins", "Shared by hash power whoever wins, eq. (20)"}, 0,
        {0, 1e8});
    return (fixed * math::exp2(-halvings) + for_size * block_mbit) * math::exp(-loss * block_mbit) + for_taking_part;
}

}  // namespace

Parameters read_parameters(ParameterReader& read) {
    const Parameters parameters{
        .uavs = read.integer({"uavs", "Number of UAVs", "", "Leaders, who set prices"}, 5, {0, max_uavs}),
        .users = read.integer({"users", "Number of users", "", "Followers, who choose quantities"}, 40, {0, max_users}),
        .clusters = read.integer(
            {"clusters", "Number of clusters", "", "Of users, by k-means; 0 makes one for every five users (ours)"}, 0,
            {0, max_users}),
        .laws = read_laws(read),
        .altitude_m = read.number({"altitude_m", "Altitude", "m", "Of the UAVs (ours)"}, 100, {0.1, 1e5}),
        .transmit_power_w = read.number({"transmit_power_w", "Transmit power", "W", "Of each user"}, 1, {1e-6, 1e6}),
        .reference_gain =
            read.number({"reference_gain", "Reference gain", "", "Of the channel at 1 m"}, 1, {1e-12, 1e3}),
        .noise_dbm_per_hz =
            read.number({"noise_dbm_per_hz", "Noise density", "dBm/Hz", "Noise density"}, -110, {-220, 0}),
        .noise_bandwidth_mhz = read.number({"noise_bandwidth_mhz", "Noise bandwidth", "MHz",
                                            "Turns that density into a power; 1e-6 is the literal eq. (9) (ours)"},
                                           1, {1e-6, 1e4}),
        .speed_m_per_s = read.number({"speed_m_per_s", "UAV speed", "m/s", "Of a UAV in flight"}, 5, {1e-3, 1e4}),
        .uav_mass_kg =
            read.number({"uav_mass_kg", "UAV mass", "kg", "For the flight energy (ours)"}, 9.65, {1e-3, 1e5}),
        .flight_cost_coins_per_j = read.number(
            {"flight_cost_coins_per_j", "Cost of flight energy", "coins/J", "The price of flight energy (ours)"}, 0.002,
            {0, 1e6}),
        .chip_cost_coins_per_ghz3 = read.number(
            {"chip_cost_coins_per_ghz3", "Chip cost", "coins/GHz3", "The cost of running the processor (ours)"}, 0.001,
            {0, 1e6}),
        .mining_reward_coins = read_mining_reward(read),
        .demand = read.choice<Demand>({"demand", "Demand", "", "Rational users never buy a resource at a loss (ours)"},
                                      {"paper", "rational"}),
        .pricing = read.choice<Pricing>(
            {"pricing", "Pricing", "", "The paper's search, or the exact optimum on the same grid (ours)"},
            {"genetic", "exact"}),
        .population = read.integer(
            {"population", "Population size", "", "Genomes for each UAV and cluster; an even number (ours)"}, 32,
            {2, 4096}),
        .generations =
            read.integer({"generations", "Number of generations", "", "Of the genetic search (ours)"}, 50, {0, 10'000}),
        .crossover_probability =
            read.real({"crossover_probability", "Crossover probability", "", "For each couple (ours)"}, 0.8, {0, 1}),
        .mutation_probability =
            read.number({"mutation_probability", "Mutation probability", "", "For each bit (ours)"}, 0.05, {0, 1}),
        .roulette = read.choice<Roulette>(
            {"roulette", "Roulette", "", "A genome weighs its value above the worst, or as in the paper all of it"},
            {"above_worst", "raw"}),
        .replacement = read.choice<Replacement>(
            {"replacement", "Replacement", "",
             "Offspring replace all genomes, or as in the paper those of at most the mean weight"},
            {"all", "weak"}),
        .fixed_bandwidth_charge_coins = read.real({"fixed_bandwidth_charge_coins", "Fixed charge for bandwidth",
                                                   "coins", "What rsfp asks for all of a UAV's bandwidth (ours)"},
                                                  90, {1e-4, 1e9}),
        .fixed_compute_charge_coins = read.real({"fixed_compute_charge_coins", "Fixed charge for computing", "coins",
                                                 "What rsfp asks for all of a UAV's compute (ours)"},
                                                50, {1e-4, 1e9}),
        .radio = read_radio(read),
        .carrier_ghz = read_carrier_ghz(read),
        .consensus = ledger::read_work_rules(read),
    };
    if (parameters.population % 2 != 0) {
        reject("population = {} is odd, but genomes breed in couples; give an even number from 2 to 4096",
               parameters.population);
    }
    return parameters;
}

Requirements declared_requirements() {
    return with_radio_requirements(
        {only_for_drawing({"uavs", "users", "area_side_m", "bandwidth_mhz", "compute_ghz", "task_mbit",
                           "cycles_per_bit", "upload_deadline_s", "compute_deadline_s", "upload_value_coins",
                           "compute_value_coins"}),
         only_with(
             "pricing", "genetic",
             {"population", "generations", "crossover_probability", "mutation_probability", "roulette", "replacement"}),
         only_under({"rsfp"}, {"fixed_bandwidth_charge_coins", "fixed_compute_charge_coins"}),
         only_with("channel", "paper", {"reference_gain"}), not_with("channel", "paper", {"carrier_ghz"}),
         only_with("consensus", "true", {"dishonest_share", "audit_error", "orphan_probability", "quorum"})});
}

}  // namespace skybid::stackelberg
