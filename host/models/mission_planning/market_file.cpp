#include "host/models/mission_planning/market_file.hpp"

#include <optional>

#include "host/data/position.hpp"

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

Community read_market(const Field& market) {
    market.allow_only({"uavs", "areas"});
    Community community;
    for (const Field& uav : market["uavs"].items({0, max_side})) {
        uav.allow_only({"base_x_m", "base_y_m", "speed_m_per_s", "cpu_ghz", "battery_kj", "price_coins_per_mbit"});
        community.uavs.push_back({uav["base_x_m"].real(coordinate_bounds), uav["base_y_m"].real(coordinate_bounds),
                                  uav["speed_m_per_s"].real(speed_bounds), uav["cpu_ghz"].real(uav_cpu_bounds),
                                  uav["battery_kj"].real(uav_battery_bounds),
                                  uav["price_coins_per_mbit"].real(price_bounds)});
    }
    for (const Field& area : market["areas"].items({0, max_side})) {
        area.allow_only({"devices"});
        Area& devices = community.areas.emplace_back();
        for (const Field& device : area["devices"].items({0, max_devices})) {
            device.allow_only({"x_m", "y_m", "task_mbit", "cpu_ghz", "power_dbm", "battery_j"});
            const Vec2 position = read_position(device);
            devices.push_back({position.x, position.y, device["task_mbit"].real(task_bounds),
                               device["cpu_ghz"].real(device_cpu_bounds), device["power_dbm"].real(power_bounds),
                               device["battery_j"].real(device_battery_bounds)});
        }
    }
    return community;
}

Node market_node(const Community& community) {
    const auto uav_node = [&](int j) {
        const Uav& uav = community.uavs[j];
        return Node::Table{{"base_x_m", uav.base_x_m},           {"base_y_m", uav.base_y_m},
                           {"speed_m_per_s", uav.speed_m_per_s}, {"cpu_ghz", uav.cpu_ghz},
                           {"battery_kj", uav.battery_kj},       {"price_coins_per_mbit", uav.price_coins_per_mbit}};
    };
    const auto area_node = [&](int m) {
        return Node::Table{{"devices", list_of(count_of(community.areas[m]), [&](int k) {
                                const Device& device = community.areas[m][k];
                                return Node::Table{{"x_m", device.x_m},
                                                   {"y_m", device.y_m},
                                                   {"task_mbit", device.task_mbit},
                                                   {"cpu_ghz", device.cpu_ghz},
                                                   {"power_dbm", device.power_dbm},
                                                   {"battery_j", device.battery_j}};
                            })}};
    };
    return Node::Table{{"uavs", list_of(count_of(community.uavs), uav_node)},
                       {"areas", list_of(count_of(community.areas), area_node)}};
}

Node outcome_node(const Decision& decision, double slot_s) {
    Node::List plans;
    for (const Mission& mission : decision.missions) {
        if (const std::optional<Appraisal>& appraisal = decision.prospect(mission.uav, mission.area).appraisal;
            appraisal) {
            plans.push_back(plan_node(mission, appraisal->completion_bound_s / slot_s));
        }
    }
    Node::List pairs;
    for (int pair = 0; pair < count_of(decision.prospects); ++pair) {
        if (const std::optional<Appraisal>& appraisal = decision.prospects[pair].appraisal) {
            pairs.emplace_back(Node::Table{{"uav", pair / decision.areas},
                                           {"area", pair % decision.areas},
                                           {"area_cost", appraisal->area_cost},
                                           {"uav_profit_coins", appraisal->uav_profit_coins}});
        }
    }
    return Node::Table{{"plans", plans}, {"pairs", pairs}};
}

}  // namespace skybid::mission_planning
