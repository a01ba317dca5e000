#include "bench/lemon_matching.hpp"

#include <lemon/matching.h>
#include <lemon/network_simplex.h>
#include <lemon/smart_graph.h>

#include <cmath>
#include <memory>

namespace skybid::bench {
namespace {

struct Undirected {
    lemon::SmartGraph graph;
    lemon::SmartGraph::EdgeMap<double> weight{graph};
};

/// Every weight is positive, so the best matching is perfect. The simplex needs whole costs.
struct Flow {
    static constexpr double scale = 1e12;
    lemon::SmartDigraph graph;
    lemon::SmartDigraph::ArcMap<long long> cost{graph};
    lemon::SmartDigraph::NodeMap<int> supply{graph};
};

}  // namespace

std::function<double()> lemon_solver(const std::vector<double>& weights, int size, LemonMethod method) {
    const auto undirected = std::make_shared<Undirected>();
    const auto flow = std::make_shared<Flow>();
    for (int node = 0; node < 2 * size; ++node) {
        undirected->graph.addNode();
        flow->supply.set(flow->graph.addNode(), node < size ? 1 : -1);
    }
    for (int pair = 0; pair < size * size; ++pair) {
        const int from = pair / size;
        const int to = size + pair % size;
        undirected->weight.set(
            undirected->graph.addEdge(lemon::SmartGraph::nodeFromId(from), lemon::SmartGraph::nodeFromId(to)),
            weights[pair]);
        flow->cost.set(flow->graph.addArc(lemon::SmartDigraph::nodeFromId(from), lemon::SmartDigraph::nodeFromId(to)),
                       -std::llround(Flow::scale * weights[pair]));
    }
    if (method == LemonMethod::blossom) {
        return [undirected] {
            lemon::MaxWeightedMatching<lemon::SmartGraph, lemon::SmartGraph::EdgeMap<double>> matching(
                undirected->graph, undirected->weight);
            matching.run();
            return matching.matchingWeight();
        };
    }
    return [flow] {
        lemon::NetworkSimplex<lemon::SmartDigraph, int, long long> simplex(flow->graph);
        simplex.costMap(flow->cost).supplyMap(flow->supply).run();
        return static_cast<double>(-simplex.totalCost()) / Flow::scale;
    };
}

}  // namespace skybid::bench
