#include "host/models/mission_planning/store.hpp"

namespace skybid::mission_planning {
namespace {

enum class Purpose : u32 { uav, area, device };

struct Cell {
    Interval<float> x_m;
    Interval<float> y_m;
};

/// Areas tile the square in rows of equal height, so a short last row has wider cells.
Cell cell_of(int area, int areas, float region_m) {
    int columns = 1;
    while (columns * columns < areas) {
        ++columns;
    }
    const auto part = [&](int index, int count) {
        return Interval<float>{region_m * static_cast<float>(index) / static_cast<float>(count),
                               region_m * static_cast<float>(index + 1) / static_cast<float>(count)};
    };
    return {part(area % columns, min(columns, areas - area / columns * columns)),
            part(area / columns, divide_up(areas, columns))};
}

}  // namespace

void draw_community(const Parameters& parameters, TrialRandom random, Community& community) {
    community.uavs.resize(parameters.uavs);
    community.areas.resize(parameters.areas);
    for (int j = 0; j < parameters.uavs; ++j) {
        const RandomWords first = random.words(Purpose::uav, j);
        const RandomWords second = random.words(Purpose::uav, j, 1);
        community.uavs[j] = {
            uniform(first.a, parameters.base_x_m),        uniform(first.b, parameters.base_y_m),
            uniform(first.c, parameters.speed_m_per_s),   uniform(first.d, parameters.uav_cpu_ghz),
            uniform(second.a, parameters.uav_battery_kj), uniform(second.b, parameters.price_coins_per_mbit)};
    }
    for (int m = 0; m < parameters.areas; ++m) {
        const Cell cell = cell_of(m, parameters.areas, parameters.region_m);
        community.areas[m].resize(uniform(random.words(Purpose::area, m).a, parameters.devices));
        for (int k = 0; k < static_cast<int>(community.areas[m].size()); ++k) {
            const RandomWords first = random.words(Purpose::device, m * max_devices + k);
            const RandomWords second = random.words(Purpose::device, m * max_devices + k, 1);
            community.areas[m][k] = {uniform(first.a, cell.x_m),
                                     uniform(first.b, cell.y_m),
                                     uniform(first.c, parameters.task_mbit),
                                     uniform(first.d, parameters.device_cpu_ghz),
                                     uniform(second.a, parameters.device_power_dbm),
                                     uniform(second.b, parameters.device_battery_j)};
        }
    }
}

}  // namespace skybid::mission_planning
