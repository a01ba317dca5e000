#include <functional>
#include <pagmo/algorithms/sga.hpp>
#include <pagmo/population.hpp>
#include <pagmo/problem.hpp>
#include <utility>

#include "bench/rigs.hpp"
#include "kernels/core/vectorised.hpp"

namespace skybid::bench {
namespace {

using stackelberg::Pair;

constexpr float reward_coins = 100;

/// The leader's problem for pagmo, on our own fitness function with the same instruction set.
struct LeaderProblem {
    Pair pair{};
    InstructionSet instructions = best_instruction_set();

    [[nodiscard]] pagmo::vector_double fitness(const pagmo::vector_double& codes) const {
        int score = 0;
        vectorised(instructions, [&] {
            score = pair.score(static_cast<int>(codes[0]) * stackelberg::code_count + static_cast<int>(codes[1]));
        });
        return {score == stackelberg::infeasible ? 1 : -stackelberg::value_of(score)};
    }

    [[nodiscard]] static std::pair<pagmo::vector_double, pagmo::vector_double> get_bounds() {
        return {{0, 0}, {1023, 1023}};
    }
    [[nodiscard]] static pagmo::vector_double::size_type get_nix() { return 2; }
};

/// The mean share of the exact value that `found` misses, in percent.
double gap_percent(const PricingRig& exact, const std::function<double(int community, int index, const Pair&)>& found) {
    double sum = 0;
    double pairs = 0;
    for (int community = 0; community < exact.count; ++community) {
        const stackelberg::Priced priced = exact.store.result(community);
        for (int uav = 0; uav < priced.uavs(); ++uav) {
            for (int cluster = 0; cluster < priced.cluster_count(); ++cluster) {
                const Pair pair = pair_of(priced.clusters, 0, uav, cluster, reward_coins);
                const int index = priced.pair_index(uav, cluster);
                sum += 1 - found(community, index, pair) / stackelberg::value_of(pair.score(priced.genomes[index]));
                ++pairs;
            }
        }
    }
    return 100 * sum / pairs;
}

void add_all() {
    add("genetic_pricing/pagmo_sga", [](benchmark::State& state) {
        return [exact = std::make_shared<PricingRig>(Device{}, "exact"), &state] {
            state.counters["gap_percent"] = gap_percent(*exact, [](int community, int index, const Pair& pair) {
                // A code is one gene there, so it mutates as often as one of our codes has a bit flipped.
                const pagmo::sga search(50, 0.8, 1, 0.4, 1, 2, "single", "polynomial", "tournament",
                                        community * 1000 + index);
                const pagmo::population last = search.evolve(pagmo::population(LeaderProblem{pair}, 32, index));
                return max<double>(-last.champion_f()[0], stackelberg::value_of(pair.score(stackelberg::no_sale)));
            });
            return static_cast<double>(exact->count);
        };
    });
    add("genetic_pricing/skybid", [](benchmark::State& state) {
        const auto rig = std::make_shared<PricingRig>(Device{}, "genetic");
        state.counters["gap_percent"] =
            gap_percent(PricingRig({}, "exact"), [&](int community, int index, const Pair& pair) {
                return stackelberg::value_of(pair.score(rig->store.result(community).genomes[index]));
            });
        return [rig] { return rig->search(); };
    });
}

const Registration registration(add_all);

}  // namespace
}  // namespace skybid::bench
