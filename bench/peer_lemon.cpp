#include <functional>
#include <utility>

#include "bench/lemon_matching.hpp"
#include "bench/support.hpp"
#include "host/engine/matcher.hpp"
#include "kernels/core/random.hpp"

namespace skybid::bench {
namespace {

using MakeSolver = std::function<std::function<double()>(const std::vector<double>&, int size)>;

/// Uniform weights. The counter shows that all contenders find the same total.
Contender assigning_by(const MakeSolver& make_solver, int size) {
    return [=](benchmark::State& state) {
        std::vector<std::function<double()>> solvers;
        for (int table = 0; table < 2000 / size; ++table) {
            std::vector<double> weights(square(size));
            for (int pair = 0; pair < count_of(weights); ++pair) {
                weights[pair] = uniform(TrialRandom{1, static_cast<u64>(table)}.words(0, pair).a);
            }
            solvers.push_back(make_solver(weights, size));
        }
        return [solvers, size, &state] {
            double total = 0;
            for (const auto& solve : solvers) {
                total += solve();
            }
            state.counters["shortfall"] = size - total / count_of(solvers);
            return static_cast<double>(solvers.size());
        };
    };
}

std::function<double()> our_solver(const std::vector<double>& weights, int size) {
    return [weights, size, matcher = Matcher()]() mutable {
        const std::span<const int> column_of = matcher.assign(weights, size, size);
        double total = 0;
        for (int r = 0; r < size; ++r) {
            total += column_of[r] == none ? 0 : row(weights.data(), r, size)[column_of[r]];
        }
        return total;
    };
}

void add_all() {
    for (const int size : {10, 100, 1000}) {
        for (const auto& [name, method] : {std::pair("lemon_simplex", LemonMethod::network_simplex),
                                           std::pair("lemon_blossom", LemonMethod::blossom)}) {
            add(fmt::format("assignment/{}/{}", size, name),
                assigning_by([how = method](const auto& weights, int n) { return lemon_solver(weights, n, how); },
                             size));
        }
        add(fmt::format("assignment/{}/skybid", size), assigning_by(our_solver, size));
    }
}

const Registration registration(add_all);

}  // namespace
}  // namespace skybid::bench
