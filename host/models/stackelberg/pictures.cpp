#include <algorithm>

#include "host/models/stackelberg/repricer.hpp"
#include "host/models/stackelberg/schemes.hpp"

namespace skybid::stackelberg {
namespace {

Plot draw_map(const Priced& priced, const Settlement& settlement) {
    enum State { served, stranded, unserved };
    std::vector<State> states(priced.users(), unserved);
    for (const Trade& trade : settlement.trades) {
        states[trade.user] = trade.compute_ghz > 0 ? served : stranded;
    }
    // The marker tells the state and the colour the cluster, so the legend's keys are grey, with nothing of their own
    // to draw.
    std::vector<Layer> layers{{Mark::dots, "served", 0, {{}}, Weight::normal, neutral_style},
                              {Mark::dots, "stranded", 2, {{}}, Weight::normal, neutral_style},
                              {Mark::dots, "unserved", 0, {{}}, Weight::hollow, neutral_style}};
    for (const Member& member : std::span(priced.members, priced.users())) {
        Layer dot = layers[states[member.user]];
        const Vec2 position = priced.community.users[member.user].position;
        dot.colour = member.cluster;
        dot.samples = {{position.x, position.y}};
        layers.push_back(dot);
    }
    Layer flights{Mark::arrows, "flight", neutral_style, {}};
    Layer uavs{Mark::dots, "UAV", 5, {}};
    for (int uav = 0; uav < priced.uavs(); ++uav) {
        const Vec2 position = priced.community.uavs[uav].position;
        uavs.add(position.x, position.y);
        if (const int cluster = settlement.matching[uav]; cluster != none) {
            flights.add(position.x, position.y);
            flights.add(priced.centres[cluster].x, priced.centres[cluster].y);
        }
    }
    layers.insert(layers.end(), {flights, uavs});
    return make_map("map", "Users, coloured by cluster, and the UAVs' flights", layers);
}

Plot draw_values(const Context& context, const Priced& priced, int uav, int cluster) {
    constexpr int cell = 16;
    const Pair pair = pair_of(priced.clusters, 0, uav, cluster, context.parameters.mining_reward_coins);
    Layer values{Mark::cells, "", 0, {}};
    Interval<double> range{infinity, 0};
    for (int bandwidth = cell / 2; bandwidth < code_count; bandwidth += cell) {
        for (int compute = cell / 2; compute < code_count; compute += cell) {
            const int score = pair.score(bandwidth * code_count + compute);
            values.add(bandwidth, compute, score == infeasible ? undefined : value_of(score));
            if (score != infeasible) {
                range = {min<double>(range.low, value_of(score)), max<double>(range.high, value_of(score))};
            }
        }
    }
    values.label = range.low > range.high
                       ? "nothing shown is feasible"
                       : fmt::format("{:.4g} to {:.4g} coins; white is infeasible", range.low, range.high);
    const auto choice = [&](Pricing pricing, Layer mark) {
        Repricer repricer(context, pricing, priced.community);
        const int genome = repricer.price().genomes[priced.pair_index(uav, cluster)];
        mark.label += fmt::format(": {:.5g}", value_of(pair.score(genome)));
        mark.add(bandwidth_code(genome), compute_code(genome));
        return mark;
    };
    const std::string title = fmt::format("The value to UAV {} of cluster {}", uav, cluster);
    return {.name = "leader_value",
            .title = title,
            .x_label = "code of the bandwidth price",
            .y_label = "code of the compute price",
            .panels = {{title,
                        {values, choice(Pricing::exact, {Mark::dots, "exact", 1, {}, Weight::hollow}),
                         choice(Pricing::genetic, {Mark::dots, "genetic", 5, {}, Weight::normal, 4})}}}};
}

}  // namespace

/// The map, and for the first matched pair the leader's value over both price codes.
std::vector<Plot> pictures(Clearing& clearing, int slot) {
    const Priced& priced = clearing.priced();
    const Settlement settlement = clearing.settle(clearing.context.scheme(slot));
    std::vector<Plot> plots{draw_map(priced, settlement)};
    const auto matched = std::find_if(settlement.matching.begin(), settlement.matching.end(),
                                      [](int cluster) { return cluster != none; });
    if (priced.uavs() > 0 && priced.users() > 0) {
        const bool any = matched != settlement.matching.end();
        plots.push_back(draw_values(clearing.context, priced,
                                    any ? static_cast<int>(matched - settlement.matching.begin()) : 0,
                                    any ? *matched : 0));
    }
    return plots;
}

}  // namespace skybid::stackelberg
