#include <array>

#include "host/models/mission_planning/schemes.hpp"

namespace skybid::mission_planning {
namespace {

constexpr int most_named = 10;

Plot draw_map(const Survey& survey, const Decision& decision) {
    std::vector<Layer> layers;
    for (const Mission& mission : decision.missions) {
        Layer path{Mark::track, mission.uav < most_named ? fmt::format("UAV {}", mission.uav) : "", mission.area, {}};
        for (const std::array<double, 2>& point : mission.plan.path_m) {
            path.add(point[0], point[1]);
        }
        layers.insert(layers.end(), {path, {Mark::dots, "", 0, path.samples, Weight::light, mission.area}});
    }
    for (int area = 0; area < count_of(survey.areas()); ++area) {
        Layer& devices = layers.emplace_back(
            Layer{Mark::dots, area < most_named ? fmt::format("area {}", area) : "", area, {}, Weight::hollow});
        for (const Device& device : survey.areas()[area]) {
            devices.add(device.x_m, device.y_m);
        }
    }
    Layer& bases = layers.emplace_back(Layer{Mark::dots, "base", 5, {}});
    for (const Uav& uav : survey.uavs()) {
        bases.add(uav.base_x_m, uav.base_y_m);
    }
    return make_map("map", "Devices, and each mission with a dot for every slot", layers);
}

Plot draw_bars(const Survey& survey, const Decision& decision, const char* name, const char* label,
               double Appraisal::*metric) {
    const int uavs = min(count_of(survey.uavs()), most_named);
    const int areas = min(decision.areas, most_named);
    const bool whole = uavs * areas == count_of(decision.prospects);
    Plot plot{
        .name = name,
        .title = label,
        .y_label = label,
        .panels = {
            {whole ? "Every pair; the matched ones are filled" : "The first pairs; the matched ones are filled", {}}}};
    for (int area = 0; area < areas; ++area) {
        Layer matched{Mark::bars, "", area, {}};
        Layer others{Mark::bars, fmt::format("area {}", area), area, {}, Weight::hollow};
        for (int uav = 0; uav < uavs; ++uav) {
            const Prospect& prospect = decision.prospect(uav, area);
            (decision.uav_of[area] == uav ? matched : others)
                .add(uav, prospect.has_plan() ? prospect.appraisal.*metric : undefined);
        }
        matched.label = others.samples.empty() ? others.label : "";
        plot.panels[0].layers.insert(plot.panels[0].layers.end(), {matched, others});
    }
    for (int uav = 0; uav < uavs; ++uav) {
        plot.categories.push_back(fmt::format("UAV {}", uav));
    }
    return plot;
}

}  // namespace

std::vector<Plot> pictures(Clearing& clearing, int slot) {
    const Survey& survey = clearing.survey;
    const Decision decision = clearing.decide_with_plans(clearing.context.scheme(slot));
    return {draw_map(survey, decision),
            draw_bars(survey, decision, "area_cost", "the area's cost", &Appraisal::area_cost),
            draw_bars(survey, decision, "uav_profit", "the UAV's profit (coins)", &Appraisal::uav_profit_coins)};
}

}  // namespace skybid::mission_planning
