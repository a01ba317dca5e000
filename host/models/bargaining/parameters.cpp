#include "host/models/bargaining/parameters.hpp"

namespace skybid::bargaining {
namespace {

Laws read_laws(ParameterReader& read) {
    return {
        .area_m = read.real({"area_m", "Side of the area", "m", "The side of the square"}, 500, {1e-2, 1e6}),
        .task_probability = read.real(
            {"task_probability", "Task probability", "", "Chance that a user creates a task in a slot (ours)"}, 0.1,
            {0, 1}),
        .task_size_mbit = read.range({"task_size_mbit", "Task size", "Mbit", "A task's size"}, {1, 5}, size_bounds),
        .task_cycles_per_bit =
            read.range({"task_cycles_per_bit", "Cycles per bit", "", "A task's work"}, {500, 1500}, cycles_bounds),
        .deadline_s = read.range({"deadline_s", "Deadline", "s", "From a task's creation"}, {0.5, 5}, deadline_bounds),
        .user_cpu_ghz =
            read.range({"user_cpu_ghz", "User CPU frequency", "GHz", "A user's one core"}, {0.5, 1}, cpu_bounds),
        .user_power_dbm = read.range({"user_power_dbm", "User transmit power", "dBm", "A user's transmit power"},
                                     {10, 30}, power_bounds),
        .user_mean_speed_mps = read.range(
            {"user_mean_speed_mps", "Mean user speed", "m/s", "The length of a user's mean velocity (journal)"}, {0, 1},
            {0, 1e3}),
        .user_speed_deviation_mps = read.real({"user_speed_deviation_mps", "Deviation of user speed", "m/s",
                                               "Of a user's velocity, on each axis (journal)"},
                                              2, {0, 1e3}),
        .mobility_memory = read.real({"mobility_memory", "Mobility memory", "",
                                      "How much of its velocity a user keeps from one epoch to the next (journal)"},
                                     0.9, {0, 1}),
        .station_cpu_ghz =
            read.range({"station_cpu_ghz", "Station CPU frequency", "GHz", "Of all the station's cores together"},
                       {20, 40}, cpu_bounds),
        .station_cores = read.integer_range(
            {"station_cores", "Station cores", "", "Tasks that the station can run at once"}, {4, 8}, core_bounds),
        .uav_cpu_ghz = read.range({"uav_cpu_ghz", "UAV CPU frequency", "GHz", "Of all a UAV's cores together"},
                                  {10, 20}, cpu_bounds),
        .uav_cores = read.integer_range({"uav_cores", "UAV cores", "", "Tasks that a UAV can run at once"}, {2, 4},
                                        core_bounds)};
}

Rules read_rules(ParameterReader& read) {
    constexpr Interval<double> exponents{2, 6};
    constexpr Interval<double> weights{1e-3, 0.999};
    return {
        .slot_s = read.real({"slot_s", "Slot length", "s", "The short time scale, of matching"}, 0.1, {1e-4, 1e3}),
        .epoch_slots =
            read.integer({"epoch_slots", "Slots per epoch", "", "The long time scale, of motion"}, 10, {1, max_slots}),
        .altitude_m = read.real({"altitude_m", "Altitude", "m", "Of the UAVs"}, 100, {1, 1e5}),
        .uav_max_speed_mps =
            read.real({"uav_max_speed_mps", "Top UAV speed", "m/s", "In level flight"}, 25, {1e-2, 1e3}),
        .station_height_m =
            read.real({"station_height_m", "Station height", "m", "Of its antenna (journal)"}, 10, {1, 1e4}),
        .station_bandwidth_mhz =
            read.real({"station_bandwidth_mhz", "Station bandwidth", "MHz", "Of each link to the station (journal)"},
                      20, {1e-3, 1e5}),
        .uav_bandwidth_mhz = read.real({"uav_bandwidth_mhz", "UAV bandwidth", "MHz", "Of each link to a UAV (journal)"},
                                       10, {1e-3, 1e5}),
        .noise_dbm = read.real({"noise_dbm", "Noise power", "dBm", "At a server (journal)"}, -98, {-180, -20}),
        .carrier_ghz =
            read.real({"carrier_ghz", "Carrier frequency", "GHz", "Carrier frequency (ours)"}, 2, {1e-2, 1e3}),
        .station_los_exponent = read.real(
            {"station_los_exponent", "Station LoS exponent", "", "Of path loss to the station, in sight (journal)"},
            2.42, exponents),
        .station_nlos_exponent = read.real({"station_nlos_exponent", "Station NLoS exponent", "",
                                            "Of path loss to the station, out of sight (journal)"},
                                           4.28, exponents),
        .uav_path_loss_exponent = read.real(
            {"uav_path_loss_exponent", "UAV path loss exponent", "", "Of path loss to a UAV (journal)"}, 2, exponents),
        .uav_nlos_factor = read.real(
            {"uav_nlos_factor", "UAV NLoS factor", "", "What is left of a UAV link's power out of sight (journal)"},
            0.2, {1e-6, 1}),
        .los_a = read.real({"los_a", "LoS constant a", "", "The first constant of a UAV's chance of sight (journal)"},
                           10, {1e-3, 1e3}),
        .los_b = read.real({"los_b", "LoS constant b", "", "The second constant of a UAV's chance of sight (journal)"},
                           0.6, {1e-4, 1e2}),
        .joules_per_ghz2_gigacycle = static_cast<float>(
            1e27 * read.number({"switched_capacitance", "Switched capacitance", "F", "Of every processor (journal)"},
                               1e-28, {1e-36, 1e-22})),
        .energy_budget_j_per_ghz = read.real({"energy_budget_j_per_ghz", "Energy budget", "J/GHz",
                                              "Scales the energy of users and the station; never used up (journal)"},
                                             3600, {1e-2, 1e9}),
        .uav_energy_budget_j = read.real(
            {"uav_energy_budget_j", "UAV energy budget", "J", "Scales a UAV's energy; never used up (journal)"},
            360'000, {1e-2, 1e12}),
        .user_budget_usd =
            read.real({"user_budget_usd", "User budget", "USD", "For each task (journal)"}, 20, {1e-4, 1e6}),
        .price_cap_usd_per_ghz = read.real(
            {"price_cap_usd_per_ghz", "Price cap", "USD/GHz", "The highest unit price (ours)"}, 1, {1e-4, 1e6}),
        .user_weight = read.real({"user_weight", "Weight of delay", "", "Of delay against cost (ours)"}, 0.5, weights),
        .server_weight =
            read.real({"server_weight", "Weight of income", "", "Of income against energy (ours)"}, 0.5, weights),
        .bargaining_rounds =
            read.integer({"bargaining_rounds", "Bargaining rounds", "", "The horizon of the alternating offers (ours)"},
                         100, {1, 1e6}),
        .negotiation_steps = read.integer(
            {"negotiation_steps", "Negotiation steps", "", "Turns of price and demand (ours)"}, 8, {1, 1000}),
        .local_first = read.boolean(
            {"local_first", "Local computing first", "",
             "Tasks run locally whenever they gain by it, as in the paper; greedy, game and optimal are exempt"},
            true),
        .frequency = read.choice<Frequency>(
            {"frequency", "Server frequency", "", "A server's frequency is shared by its cores, or each core has it"},
            {"shared", "per_core"}),
        .cooperative_limit = read.choice<CooperativeLimit>(
            {"cooperative_limit", "Limit of the cooperative scheme", "",
             "Under cooperative a server takes one new task in a slot, or runs one at a time"},
            {"new_task", "running_task"}),
        .shares = read.choice<Shares>(
            {"shares", "Bargaining shares", "", "Of the surplus: by backward induction, or by eq. (15) as printed"},
            {"induction", "printed"})};
}

}  // namespace

Parameters read_parameters(ParameterReader& read) {
    Parameters parameters{
        .users = read.integer({"users", "Number of users", "", "Moving users"}, 20, {1, max_users}),
        .uavs = read.integer({"uavs", "Number of UAVs", "", "Flying servers, beside the station"}, 2, {0, max_uavs}),
        .slots = read.integer({"slots", "Number of slots", "", "A trial's length"}, 500, {1, max_slots}),
        .laws = read_laws(read),
        .rules = read_rules(read),
        .radio = read_radio(read)};
    if (Rules& rules = parameters.rules; parameters.radio.channel != Channel::paper) {
        rules.has_standard_channel = true;
        rules.channel =
            parameters.radio.law(rules.altitude_m, rules.carrier_ghz, free_space_loss_at_1m_db(rules.carrier_ghz));
    }
    return parameters;
}

LinkLaws Parameters::link_laws() const {
    constexpr BySight papers_station_db{4, 6};
    return {radio.fading, radio.shadowing == Shadowing::absent ? BySight{} : papers_station_db,
            radio.shadowing == Shadowing::standard ? rules.channel.shadowing_db : BySight{}};
}

Requirements declared_requirements() {
    return with_radio_requirements(
        {only_for_drawing({"users", "uavs", "slots", "area_m", "task_probability", "task_size_mbit",
                           "task_cycles_per_bit", "deadline_s", "user_cpu_ghz", "user_power_dbm", "user_mean_speed_mps",
                           "user_speed_deviation_mps", "mobility_memory", "station_cpu_ghz", "station_cores",
                           "uav_cpu_ghz", "uav_cores"}),
         not_with_data({"user_mean_speed_mps", "user_speed_deviation_mps", "mobility_memory"}),
         only_with("channel", "paper", {"uav_path_loss_exponent", "uav_nlos_factor", "los_a", "los_b"}),
         only_under({"cooperative"}, {"cooperative_limit"}),
         only_under({"tjcct", "nearest", "cooperative"}, {"local_first"})});
}

}  // namespace skybid::bargaining
