#include "host/models/procurement/parameters.hpp"

namespace skybid::procurement {
namespace {

Laws read_laws(ParameterReader& read) {
    return {
        .area_m = {read.real({"area_width_m", "Width of the area", "m", "Of the district"}, 3000, {1, 1e5}),
                   read.real({"area_height_m", "Height of the area", "m", "Of the district"}, 5000, {1, 1e5})},
        .active_share = read.real(
            {"active_share", "Share of active users", "", "Chance that a user has a task in a slot"}, 0.8, {0, 1}),
        .task_mbit = read.range({"task_mbit", "Task size", "Mbit", "A task's size"}, {5, 10}, size_bounds),
        .hotspots =
            read.integer({"hotspots", "Number of hot spots", "", "Places that draw riders (ours)"}, 6, {0, 1024}),
        .hotspot_share = read.real(
            {"hotspot_share", "Share of trips to hot spots", "", "Chance that a rider's goal is near one (ours)"}, 0.8,
            {0, 1}),
        .hotspot_spread_m =
            read.real({"hotspot_spread_m", "Spread of a hot spot", "m", "Standard deviation around a hot spot (ours)"},
                      300, {0, 1e6}),
        .user_speed_m_per_s =
            read.range({"user_speed_m_per_s", "User speed", "m/s", "A rider's speed (ours)"}, {2, 5}, {0, 1e4}),
        .departure_probability = read.real({"departure_probability", "Departure probability", "",
                                            "Chance that a resting rider sets off after a slot (ours)"},
                                           0.25, {0, 1}),
        .battery_wh = read.range({"battery_wh", "Battery capacity", "Wh", "A UAV's battery, which must last all slots"},
                                 {60, 60}, battery_bounds),
        .cost_coins_per_mbit = read.range(
            {"cost_coins_per_mbit", "Unit cost", "coins/Mbit", "A UAV's true cost, drawn afresh in each slot"},
            {10, 16}, {1e-6, 1e6}),
        .cost_distribution = read.choice<CostDistribution>(
            {"cost_distribution", "Cost distribution", "",
             "Normal has the range's middle and half its width; exponential has its top as mean"},
            {"uniform", "normal", "exponential"})};
}

Rules read_rules(ParameterReader& read) {
    return {
        .coverage_radius_m =
            read.real({"coverage_radius_m", "Coverage radius", "m", "Within which a UAV serves"}, 400, {1e-2, 1e6}),
        .max_flight_m = read.real({"max_flight_m", "Longest flight", "m", "In one slot"}, 800, {0, 1e6}),
        .capacity_mbit =
            read.real({"capacity_mbit", "UAV capacity", "Mbit", "What a UAV can process in a slot"}, 40, {1e-6, 1e9}),
        .max_bids =
            read.integer({"max_bids", "Sets offered to a UAV", "",
                          "Sets offered to a UAV in a slot; it decides the ranking of schemes (ours, calibrated)"},
                         8, {1, 4096}),
        .hover_j_per_slot = read.number(
            {"hover_j_per_slot", "Hovering energy per slot", "J", "Spent in every slot, hired or not"}, 4000, {0, 1e9}),
        .flight_j_per_m = read.number({"flight_j_per_m", "Flight energy", "J/m", "Energy of flight"}, 4, {0, 1e6}),
        .compute_j_per_mbit = read.number(
            {"compute_j_per_mbit", "Computing energy", "J/Mbit", "Energy of computing (ours)"}, 0.3, {0, 1e6}),
        .flight_coins_per_m = read.number(
            {"flight_coins_per_m", "Flight cost", "coins/m", "A public cost of flight (ours)"}, 0, {0, 1e6}),
        .cloud_coins_per_mbit = read.number(
            {"cloud_coins_per_mbit", "Cloud price", "coins/Mbit", "For tasks that no UAV takes"}, 30, {1e-6, 1e6}),
        .alpha = read.number({"alpha", "Markup constant", "", "How slowly Ptero's battery markup grows (ours)"}, 1.2,
                             {0.05, 1000}),
    };
}

}  // namespace

Parameters read_parameters(ParameterReader& read) {
    return {
        .uavs = read.integer({"uavs", "Number of UAVs", "", "Sellers"}, 15, {0, max_uavs}),
        .users = read.integer({"users", "Number of users", "", "Moving users"}, 55, {0, max_users}),
        .slots = read.integer({"slots", "Number of slots", "", "Rounds of the auction"}, 45, {1, max_slots}),
        .slot_s = read.real({"slot_s", "Slot length", "s", "A slot's length; it moves the users and nothing else"}, 120,
                            {1e-3, 1e6}),
        .laws = read_laws(read),
        .rules = read_rules(read),
        .duals = read.boolean({"duals", "Dual variables", "",
                               "Solve shows Ptero's dual variables, and the audit tests the bounds built on them"},
                              false),
    };
}

Requirements declared_requirements() {
    return {
        only_for_drawing({"uavs", "users", "slots", "slot_s", "area_width_m", "area_height_m", "active_share",
                          "task_mbit", "hotspots", "hotspot_share", "hotspot_spread_m", "user_speed_m_per_s",
                          "departure_probability", "battery_wh", "cost_coins_per_mbit", "cost_distribution"}),
        not_with_data({"hotspots", "hotspot_share", "hotspot_spread_m", "user_speed_m_per_s", "departure_probability"}),
        not_with("hotspots", "0", {"hotspot_share", "hotspot_spread_m"}),
        not_with("hotspot_share", "0", {"hotspots", "hotspot_spread_m"}),
        only_under({"ptero", "optimal"}, {"alpha"}),
        only_under({"ptero"}, {"duals"})};
}

}  // namespace skybid::procurement
