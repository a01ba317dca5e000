#include "host/models/bargaining/history.hpp"

namespace skybid::bargaining {

std::vector<Plot> pictures(Clearing& clearing, int slot) {
    History history;
    if (!clearing.replay(slot, history)) {
        return {};
    }
    const Community market = clearing.community();
    Layer paths{Mark::track, "user", neutral_style, {}, Weight::light};
    Layer ends{Mark::dots, "", neutral_style, {}, Weight::light};
    for (int user = 0; user < market.users; ++user) {
        for (int epoch = 0; epoch < market.epochs; ++epoch) {
            paths.add(market.position(epoch, user).x, market.position(epoch, user).y);
        }
        ends.samples.push_back(paths.samples.back());
        paths.add(0, undefined);
    }
    std::vector<Layer> layers{
        paths, ends, {Mark::dots, "station", 5, {{market.server[0].start.x, market.server[0].start.y}}}};
    for (int uav = 0; uav < count_of(history.flights); ++uav) {
        constexpr int most_named = 8;
        layers.push_back({Mark::track, uav < most_named ? fmt::format("UAV {}", uav) : "", uav, {}});
        layers.back().add_path(history.flights[uav]);
        layers.push_back({Mark::dots, "", uav, layers.back().samples, Weight::light});
    }
    return {make_map("map", "Users' paths, and each UAV's position in every epoch", layers)};
}

}  // namespace skybid::bargaining
