#include "host/models/mission_planning/metrics.hpp"

namespace skybid::mission_planning {

std::vector<Quantity> declared_metrics() {
    return {{"completion_s", "s", Better::lower, "A mission's length, as a mean over matched pairs like the next nine"},
            {"completion_bound_s", "s", Better::neither, "No mission of this scheme for the pair is shorter"},
            {"device_energy_j", "J", Better::lower, "Of all an area's devices"},
            {"area_cost", "", Better::lower, "The weighted sum of time and device energy"},
            {"uav_profit_coins", "coins", Better::higher, "The price times what is offloaded"},
            {"offloaded_mbit", "Mbit", Better::neither, "Computed by the UAV"},
            {"local_mbit", "Mbit", Better::neither, "Computed by the devices"},
            {"flight_m", "m", Better::lower, "The path's length"},
            {"uav_energy_kj", "kJ", Better::lower, "For flight and computing"},
            {"objective", "", Better::lower, "The weighted cost less the weighted profit"},
            {"matched_pairs", "", Better::higher, "UAVs that fly"},
            {"blocking_pairs", "", Better::lower, "UAVs and areas that would both rather have each other"}};
}

void score(const Decision& decision, Row& row, int slot) {
    const auto mean = [&](double Appraisal::*metric) {
        double sum = 0;
        for (const Mission& mission : decision.missions) {
            sum += decision.prospect(mission.uav, mission.area).appraisal.value_or(Appraisal{}).*metric;
        }
        return ratio(sum, count_of(decision.missions));
    };
    row.set_metrics(
        slot, {mean(&Appraisal::completion_s), mean(&Appraisal::completion_bound_s), mean(&Appraisal::device_energy_j),
               mean(&Appraisal::area_cost), mean(&Appraisal::uav_profit_coins), mean(&Appraisal::offloaded_mbit),
               mean(&Appraisal::local_mbit), mean(&Appraisal::flight_m), mean(&Appraisal::uav_energy_kj),
               mean(&Appraisal::objective), static_cast<double>(decision.missions.size()),
               static_cast<double>(decision.blocking.size())});
}

}  // namespace skybid::mission_planning
