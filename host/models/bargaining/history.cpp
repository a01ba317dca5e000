#include "host/models/bargaining/history.hpp"

namespace skybid::bargaining {

void History::starting(const Trial& /*trial*/, const Choice& choice, int slot) {
    starts_.emplace_back(Node::Table{{"task", choice.task},
                                     {"slot", slot},
                                     {"server", choice.server == own_core ? Node() : Node(choice.server)},
                                     {"ghz", choice.deal.ghz},
                                     {"price_usd_per_ghz", choice.deal.price},
                                     {"qoe", choice.deal.qoe},
                                     {"revenue", choice.deal.revenue}});
}

void History::flying(const Trial& trial, int server, int epoch) {
    const ServerState& state = trial.servers[server];
    Path& flight = flights_[server - 1];
    flight.insert(flight.end(), epoch == 0 ? 1 : 0, state.position);
    flight.push_back(state.position + state.step);
}

Node History::outcome() const {
    const auto flight = [&](int uav) {
        return Node::Table{
            {"path_m", list_of(count_of(flights_[uav]), [&](int i) { return point_node(flights_[uav][i]); })}};
    };
    return Node::Table{{"tasks", starts_}, {"uavs", list_of(count_of(flights_), flight)}};
}

Plot History::picture() const {
    Layer paths{Mark::track, "user", neutral_style, {}, Weight::light};
    Layer ends{Mark::dots, "", neutral_style, {}, Weight::light};
    for (int user = 0; user < market_.users; ++user) {
        for (int epoch = 0; epoch < market_.epochs; ++epoch) {
            paths.add(market_.position(epoch, user).x, market_.position(epoch, user).y);
        }
        ends.samples.push_back(paths.samples.back());
        paths.add(0, undefined);
    }
    std::vector<Layer> layers{
        paths, ends, {Mark::dots, "station", 5, {{market_.server[0].start.x, market_.server[0].start.y}}}};
    for (int uav = 0; uav < count_of(flights_); ++uav) {
        constexpr int most_named = 8;
        layers.push_back({Mark::track, uav < most_named ? fmt::format("UAV {}", uav) : "", uav, {}});
        layers.back().add_path(flights_[uav]);
        layers.push_back({Mark::dots, "", uav, layers.back().samples, Weight::light});
    }
    return make_map("map", "Users' paths, and each UAV's position in every epoch", layers);
}

}  // namespace skybid::bargaining
