#include "host/models/mission_planning/schemes.hpp"

namespace skybid::mission_planning {
namespace {

Node plan_node(const Mission& mission, double slots_bound) {
    const Plan& plan = mission.plan;
    const int slots = count_of(plan.path_m);
    const std::size_t devices = plan.device_cpu_ghz.size();
    const auto by_slot = [&](const std::vector<double>& shares) {
        return list_of(slots, [&](int t) { return list_of(std::span(shares).subspan(t * devices, devices)); });
    };
    return Node::Table{{"uav", mission.uav},
                       {"area", mission.area},
                       {"slots", slots},
                       {"slots_bound", std::lround(slots_bound)},
                       {"path_m", list_of(slots, [&](int t) { return list_of(plan.path_m[t]); })},
                       {"upload_share", by_slot(plan.upload_share)},
                       {"compute_share", by_slot(plan.compute_share)},
                       {"uav_cpu_ghz", list_of(plan.uav_cpu_ghz)},
                       {"device_cpu_ghz", list_of(plan.device_cpu_ghz)}};
}

}  // namespace

std::vector<Quantity> declared_metrics() {
    return {{"completion_s", "Completion time", "s", Better::lower,
             "A mission's length, as a mean over matched pairs like the next nine"},
            {"completion_bound_s", "Bound on completion time", "s", Better::neither,
             "No mission of this scheme for the pair is shorter"},
            {"device_energy_j", "Device energy", "J", Better::lower, "Of all an area's devices"},
            {"area_cost", "Cost to the area", "", Better::lower, "The weighted sum of time and device energy"},
            {"uav_profit_coins", "UAV profit", "coins", Better::higher, "The price times what is offloaded"},
            {"offloaded_mbit", "Data offloaded", "Mbit", Better::neither, "Computed by the UAV"},
            {"local_mbit", "Data computed locally", "Mbit", Better::neither, "Computed by the devices"},
            {"flight_m", "Distance flown", "m", Better::lower, "The path's length"},
            {"uav_energy_kj", "UAV energy", "kJ", Better::lower, "For flight and computing"},
            {"objective", "Objective", "", Better::lower, "The weighted cost less the weighted profit"},
            {"matched_pairs", "Matched pairs", "", Better::higher, "UAVs that fly"},
            {"blocking_pairs", "Blocking pairs", "", Better::lower,
             "UAVs and areas that would both rather have each other"}};
}

void measure(Clearing& clearing, Row row) {
    for (int slot = 0; slot < clearing.context.scheme_count(); ++slot) {
        const SchemeEntry& scheme = clearing.context.scheme(slot);
        if (!scheme.is_users() && !is_planned_by_kernels(clearing.context.parameters, scheme.rule)) {
            clearing.score(slot, {}, row);
        }
    }
}

/// The matched pairs' plans in full, and what every pair with a plan is worth.
Node outcome(Clearing& clearing, int slot) {
    const Decision decision = clearing.decide_with_plans(clearing.context.scheme(slot));
    Node::List plans;
    for (const Mission& mission : decision.missions) {
        const Appraisal& appraisal = decision.prospect(mission.uav, mission.area).appraisal;
        plans.push_back(plan_node(mission, appraisal.completion_bound_s / clearing.survey.physics().slot_s));
    }
    Node::List pairs;
    for (int pair = 0; pair < count_of(decision.prospects); ++pair) {
        if (const Prospect& prospect = decision.prospects[pair]; prospect.has_plan()) {
            pairs.emplace_back(Node::Table{{"uav", pair / decision.areas},
                                           {"area", pair % decision.areas},
                                           {"area_cost", prospect.appraisal.area_cost},
                                           {"uav_profit_coins", prospect.appraisal.uav_profit_coins}});
        }
    }
    return Node::Table{{"plans", plans}, {"pairs", pairs}};
}

}  // namespace skybid::mission_planning
