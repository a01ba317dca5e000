#pragma once

#include "kernels/core/random.hpp"
#include "kernels/mission_planning/market.hpp"

namespace skybid::mission_planning {

enum class Purpose : u32 { uav, area, device };

struct Laws {
    Interval<int> devices;
    float region_m;
    Interval<float> base_x_m;
    Interval<float> base_y_m;
    Interval<float> speed_m_per_s;
    Interval<float> uav_cpu_ghz;
    Interval<float> uav_battery_kj;
    Interval<float> price_coins_per_mbit;
    Interval<float> task_mbit;
    Interval<float> device_cpu_ghz;
    Interval<float> device_power_dbm;
    Interval<float> device_battery_j;
};

struct Tile {
    Interval<float> x_m;
    Interval<float> y_m;
};

/// Areas tile the square in rows of equal height, so a short last row has wider tiles.
SKYBID_HD inline Tile tile_of(int area, int areas, float region_m) {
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

/// Draws the UAVs and the areas, with every prospect open.
struct DrawFleets {
    static constexpr const char* name = "draw_fleets";

    BatchRandom random;
    Laws laws;
    Community markets;

    template <class Team>
    SKYBID_HD void operator()(Team& team, int community) const {
        const TrialRandom trial = random[community];
        const Community market = markets[community];
        const Sizes sizes = market.sizes;
        team.spread(sizes.uavs, [&](int j) {
            const RandomWords first = trial.words(Purpose::uav, j);
            const RandomWords second = trial.words(Purpose::uav, j, 1);
            market.uavs[j] = {uniform(first.a, laws.base_x_m),        uniform(first.b, laws.base_y_m),
                              uniform(first.c, laws.speed_m_per_s),   uniform(first.d, laws.uav_cpu_ghz),
                              uniform(second.a, laws.uav_battery_kj), uniform(second.b, laws.price_coins_per_mbit)};
        });
        team.spread(sizes.areas,
                    [&](int m) { market.device_counts[m] = uniform(trial.words(Purpose::area, m).a, laws.devices); });
        team.spread(sizes.areas * sizes.most_devices, [&](int place) {
            const int m = place / sizes.most_devices;
            const int address = m * max_devices + place % sizes.most_devices;
            const Tile tile = tile_of(m, sizes.areas, laws.region_m);
            const RandomWords first = trial.words(Purpose::device, address);
            const RandomWords second = trial.words(Purpose::device, address, 1);
            market.devices[place] = {uniform(first.a, tile.x_m),
                                     uniform(first.b, tile.y_m),
                                     uniform(first.c, laws.task_mbit),
                                     uniform(first.d, laws.device_cpu_ghz),
                                     uniform(second.a, laws.device_power_dbm),
                                     uniform(second.b, laws.device_battery_j)};
        });
        team.spread(variant_count * sizes.pairs(), [&](int place) { market.prospects[place] = {}; });
    }
};

}  // namespace skybid::mission_planning
