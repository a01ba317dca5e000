#include "host/models/mission_planning/parameters.hpp"

#include "host/base/error.hpp"
#include "host/radio/radio.hpp"

namespace skybid::mission_planning {
namespace {

Laws read_laws(ParameterReader& read) {
    return {
        .devices = read.integer_range({"devices", "Devices per area", "", "In an area"}, {3, 6}, {1, max_devices}),
        .region_m = read.real({"region_m", "Side of the region", "m", "The side of the square"}, 200, {1, 1e5}),
        .base_x_m = read.range({"base_x_m", "Base x", "m", "Where a UAV starts and ends"}, {100, 100}, {-1e5, 1e5}),
        .base_y_m = read.range({"base_y_m", "Base y", "m", "Where a UAV starts and ends"}, {100, 100}, {-1e5, 1e5}),
        .speed_m_per_s = read.range({"speed_m_per_s", "UAV speed", "m/s", "A UAV's top speed"}, {20, 25}, speed_bounds),
        .uav_cpu_ghz =
            read.range({"uav_cpu_ghz", "UAV CPU frequency", "GHz", "A UAV's top clock"}, {0.9, 1.3}, uav_cpu_bounds),
        .uav_battery_kj = read.range({"uav_battery_kj", "UAV battery", "kJ", "For flight and computing (ours)"},
                                     {500, 500}, uav_battery_bounds),
        .price_coins_per_mbit = read.range(
            {"price_coins_per_mbit", "Price of computing", "coins/Mbit", "What a UAV earns by computing (ours)"},
            {0.2, 0.4}, price_bounds),
        .task_mbit =
            read.range({"task_mbit", "Task size", "Mbit", "A device's task, which may be split"}, {4, 4}, task_bounds),
        .device_cpu_ghz = read.range({"device_cpu_ghz", "Device CPU frequency", "GHz", "A device's top clock"},
                                     {0.1, 0.1}, device_cpu_bounds),
        .device_power_dbm = read.range(
            {"device_power_dbm", "Device transmit power", "dBm", "A device's transmit power"}, {30, 30}, power_bounds),
        .device_battery_j = read.range({"device_battery_j", "Device battery", "J", "For upload and computing (ours)"},
                                       {50, 50}, device_battery_bounds)};
}

Physics read_physics(ParameterReader& read) {
    return {
        .altitude_m = read.number({"altitude_m", "Altitude", "m", "Of the UAVs"}, 15, {1, 1e4}),
        .uav_mass_kg =
            read.number({"uav_mass_kg", "UAV mass", "kg", "For the flight energy (ours)"}, 9.65, {0.1, 1000}),
        .cycles_per_bit =
            read.number({"cycles_per_bit", "Cycles per bit", "", "On devices and UAVs alike"}, 1200, {1, 1e5}),
        .chip_w_per_ghz3 = read.number(
            {"chip_w_per_ghz3", "Chip power coefficient", "W/GHz3", "A processor's power over its clock cubed (ours)"},
            1, {0, 100}),
        .bandwidth_mhz = read.number(
            {"bandwidth_mhz", "Bandwidth", "MHz", "Of the uplink; it is weak on purpose (ours)"}, 0.25, {0.001, 1000}),
        .reference_gain_db =
            read.number({"reference_gain_db", "Reference gain", "dB", "Of the channel at 1 m (ours)"}, -50, {-100, 0}),
        .noise_dbm =
            read.number({"noise_dbm", "Noise power", "dBm", "Noise and interference (ours)"}, -60, {-150, -20}),
        .slot_s = read.number({"slot_s", "Slot length", "s", "One step of a plan (ours)"}, 0.5, {0.01, 60}),
        .max_slots =
            read.integer({"max_slots", "Slot limit", "", "The longest mission that is tried (ours)"}, 400, {2, 4000}),
        .time_weight = read.number(
            {"time_weight", "Weight of time", "", "Of time against device energy, in an area's cost (ours)"}, 0.5,
            {0, 1}),
        .area_weight = read.number(
            {"area_weight", "Weight of the area's cost", "", "Of the area's cost against the UAV's profit (ours)"}, 0.5,
            {0, 1})};
}

/// The planner's convex steps and its bound rest on a gain that is known, and falls with the square of distance.
void apply_radio(ParameterReader& read, Physics& physics) {
    const Radio radio = read_radio(read);
    const double carrier_ghz = read_carrier_ghz(read);
    if (radio.fading.is_drawn()) {
        reject(
            "mission_planning cannot have fading, since a plan is made for rates that are known in advance; give "
            "fading = paper or none");
    }
    if (radio.draws_sight()) {
        reject(
            "mission_planning cannot have a channel with a chance of sight, since its planner needs a gain that falls "
            "with the square of distance; give channel = paper or free_space");
    }
    if (radio.channel == Channel::free_space) {
        physics.reference_gain_db = -free_space_loss_at_1m_db(carrier_ghz);
    }
}

}  // namespace

Parameters read_parameters(ParameterReader& read) {
    Parameters parameters{
        .uavs = read.integer({"uavs", "Number of UAVs", "", "Each of its own provider"}, 5, {0, max_side}),
        .areas = read.integer({"areas", "Number of areas", "", "Which tile the region"}, 5, {0, max_side}),
        .laws = read_laws(read),
        .search = {read_physics(read),
                   read.integer(
                       {"rounds", "Path steps", "", "Most path steps in one descent; 0 keeps the starting tour (ours)"},
                       12, {0, 100})},
        .least_flight = read.boolean(
            {"least_flight", "Least flight energy", "", "Ends joint's plans by minimising flight energy, as P5.5 does"},
            false),
        .start_path = read.choice<StartPath>(
            {"start_path", "Starting path", "", "Where the scheme alternating starts from (ours)"}, {"tour", "base"})};
    apply_radio(read, parameters.search.physics);
    return parameters;
}

Requirements declared_requirements() {
    return with_radio_requirements(
        {only_for_drawing({"uavs", "areas", "devices", "region_m", "base_x_m", "base_y_m", "speed_m_per_s",
                           "uav_cpu_ghz", "uav_battery_kj", "price_coins_per_mbit", "task_mbit", "device_cpu_ghz",
                           "device_power_dbm", "device_battery_j"}),
         only_under({"alternating"}, {"start_path"}), only_with("channel", "paper", {"reference_gain_db"}),
         not_with("channel", "paper", {"carrier_ghz"})});
}

}  // namespace skybid::mission_planning
