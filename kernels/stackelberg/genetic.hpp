#pragma once

#include "kernels/core/scratch.hpp"
#include "kernels/stackelberg/leader.hpp"

namespace skybid::stackelberg {

/// What a genome weighs: its value above that of the worst feasible one, or all of it, as in the paper.
enum class Roulette { above_worst, raw };

/// Which genomes give way to offspring: all, or as in the paper the weak, which weigh no more than the mean.
enum class Replacement { all, weak };

struct GeneticRules {
    int population;
    int generations;
    float crossover_probability;
    /// Walker's alias table for the 1,024 ways to flip a code's bits: 22 bits of threshold above 10 of alias.
    const u32* mutations;
    Roulette roulette;
    Replacement replacement;
};

/// Algorithm 2. An item is one pair, a lane is one genome, and a launch is as many generations as it is given.
struct GeneticPricing {
    static constexpr const char* name = "genetic_pricing";

    Clusters clusters;
    GeneticRules rules;
    float reward_coins;
    const u32* seeds;  ///< For each community.
    int first_pair;
    Interval<int> generations;
    int* populations;  ///< For each item, what a launch leaves for the next: its genomes, and its champion's score.
    int* genomes;      ///< The champion so far, for each pair,
    int* champions;    ///< and the champion of each of its generations.

    struct Work {
        int* genome;
        int* score;
        int* ticket;
        int* crossing;  ///< The bits that a couple swaps, at its even slot.
        u32* bandwidth_flips;
        u32* compute_flips;
        float* inverse_bandwidth_price;
        float* inverse_compute_price;
        float* bandwidth_mhz;
        float* compute_ghz;
        int* survivor;  ///< The genome that keeps its slot, or `none`.
        int* champions;
        const u32* mutations;
    };

    static constexpr int lookup_words = code_count;
    [[nodiscard]] SKYBID_HD const u32* lookup() const { return rules.mutations; }

    SKYBID_HD Work carve(Scratch& scratch) const { return Sized{rules.population, rules.generations}.carve(scratch); }

    template <class Team>
    SKYBID_HD void operator()(Team& team, int item) const {
        const int index = first_pair + item;
        const int cluster = index % clusters.cluster_capacity;
        const int uav = index / clusters.cluster_capacity % clusters.uavs;
        const int community = index / clusters.cluster_capacity / clusters.uavs;
        const Pair pair = pair_of(clusters, community, uav, cluster, reward_coins);
        if (pair.size == 0) {
            return;
        }
        const TrialRandom random{seeds[community], static_cast<u64>(uav) << 16U | static_cast<u64>(cluster)};
        // With the default size a constant, its loops unroll and its arrays lie at fixed offsets.
        if (constexpr int usual = 32; rules.population == usual) {
            evolve(team, pair, random, item, usual);
        } else {
            evolve(team, pair, random, item, rules.population);
        }
    }

  private:
    enum class Purpose : u32 { founder, offspring };

    struct Sized {
        int size;
        int generations;

        SKYBID_HD Work carve(Scratch& s) const {
            return {s.take<int>(size),
                    s.take<int>(size),
                    s.take<int>(size),
                    s.take<int>(size),
                    s.take<u32>(size),
                    s.take<u32>(size),
                    s.take<float>(size),
                    s.take<float>(size),
                    s.take<float>(size),
                    s.take<float>(size),
                    s.take<int>(size),
                    s.take<int>(generations + 1),
                    nullptr};
        }
    };

    template <class Team>
    SKYBID_HD void evolve(Team& team, Pair pair, TrialRandom random, int item, int size) const {
        const int index = first_pair + item;
        Work work = team.scratch_for(Sized{size, rules.generations});
        work.mutations = team.lookup_for(*this);
        pair.needs = team.template bring_near<0>(pair.needs, pair.size);
        int champion = no_sale;
        int champion_score = pair.score(no_sale, {0, 0});
        if (generations.low == 0) {
            team.draw(size, random, Purpose::founder, EachEntity{},
                      [&](int i, RandomWords words) { work.genome[i] = static_cast<int>(words.a >> 12U); });
        } else {
            champion = genomes[index];
            champion_score = row(populations, item, size + 1)[size];
            team.copy(row(populations, item, size + 1), size, work.genome);
        }
        for (int generation = generations.low; generation <= generations.high; ++generation) {
            evaluate(team, work, pair, size);
            const int best = team.greatest(size, infeasible, [&](int i) { return work.score[i]; });
            if (best > champion_score) {
                champion = work.genome[team.least(size, size, [&](int i) { return work.score[i] == best ? i : size; })];
                champion_score = best;
            }
            team.once([&] { work.champions[generation] = champion; });
            if (generation == rules.generations) {
                break;
            }
            select(team, work, random, generation, best, size);
            breed(team, work, champion, size);
            if (rules.replacement == Replacement::weak) {
                team.spread(size, [&](int i) {
                    if (i > 0 && work.survivor[i] != none) {
                        work.genome[i] = work.survivor[i];
                    }
                });
            }
        }
        team.once([&] { genomes[index] = champion; });
        team.copy(work.champions + generations.low, generations.high - generations.low + 1,
                  row(champions, index, rules.generations + 1) + generations.low);
        if (generations.high < rules.generations) {
            team.copy(work.genome, size, row(populations, item, size + 1));
            team.once([&] { row(populations, item, size + 1)[size] = champion_score; });
        }
    }

    template <class Team>
    SKYBID_HD static void evaluate(Team& team, Work work, const Pair& pair, int size) {
        team.for_each(size, [&](int i) {
            work.inverse_bandwidth_price[i] = 1.0F / price_at(bandwidth_code(work.genome[i]), pair.steps.bandwidth);
            work.inverse_compute_price[i] = 1.0F / price_at(compute_code(work.genome[i]), pair.steps.compute);
            work.bandwidth_mhz[i] = 0;
            work.compute_ghz[i] = 0;
        });
        for (int user = 0; user < pair.size; ++user) {
            const Need need = pair.needs[user];
            team.for_each(size, [&](int i) {
                const Purchase bought =
                    purchase(need, work.genome[i], work.inverse_bandwidth_price[i], work.inverse_compute_price[i]);
                work.bandwidth_mhz[i] += bought.bandwidth_mhz;
                work.compute_ghz[i] += bought.compute_ghz;
            });
        }
        team.for_each(size, [&](int i) {
            work.score[i] = pair.score(work.genome[i], {work.bandwidth_mhz[i], work.compute_ghz[i]});
        });
    }

    /// Spins the roulette, leaving each slot's parent in its ticket, and draws what breeding will need. Weights are
    /// integers, so that the order in which a scan adds them cannot matter.
    template <class Team>
    SKYBID_HD void select(Team& team, Work work, TrialRandom random, int generation, int best, int size) const {
        const auto worst = rules.roulette == Roulette::raw ? 0 : static_cast<int>(team.least(size, ~0U, [&](int i) {
            return static_cast<u32>(work.score[i]);
        }));
        const float spread = best == infeasible ? 0 : value_of(best) - value_of(worst);
        const bool level = spread < 1e-25F;
        const float scale = level ? 0 : 0x1p30F / static_cast<float>(size) / spread;
        team.for_each(size, [&](int i) {
            const float above_worst = level ? 0 : value_of(max(work.score[i], worst)) - value_of(worst);
            work.score[i] = static_cast<int>(scale * above_worst) + (level ? 1 : 0);
        });
        const int total = team.scan(work.score, size);
        if (rules.replacement == Replacement::weak) {
            team.spread(size, [&](int i) {
                const int weight = work.score[i] - (i > 0 ? work.score[i - 1] : 0);
                work.survivor[i] = weight * size > total ? work.genome[i] : none;
            });
        }
        team.draw(size, random, Purpose::offspring, EachEntity{generation}, [&](int i, RandomWords words) {
            work.ticket[i] = uniform_index(words.a, total);
            // The chance takes this word's high bits, so the cut takes the two words' low ones.
            const u32 cut = 1 + ((((words.b & 0x1ffU) << 2U | (words.a & 3U)) * 19) >> 11U);
            work.crossing[i] = uniform(words.b) < rules.crossover_probability ? static_cast<int>((1U << cut) - 1) : 0;
            work.bandwidth_flips[i] = words.c;
            work.compute_flips[i] = words.d;
        });
        team.search(work.score, work.ticket, size);
    }

    template <class Team>
    SKYBID_HD static void breed(Team& team, Work work, int champion, int size) {
        const auto flips = [&](u32 word) {
            const u32 entry = work.mutations[static_cast<int>(word & (code_count - 1))];
            return static_cast<int>((word >> 10U < entry >> 10U ? word : entry) & (code_count - 1));
        };
        int* parent = work.score;
        team.for_each(size, [&](int i) { parent[i] = work.genome[work.ticket[i]]; });
        team.for_each(
            size, [&](int i) { work.genome[i] = flips(work.bandwidth_flips[i]) << 10 | flips(work.compute_flips[i]); });
        team.for_each(size / 2, [&](int couple) {
            const int even = 2 * couple;
            const int swapped = (parent[even] ^ parent[even + 1]) & work.crossing[even];
            work.genome[even] = couple == 0 ? champion : work.genome[even] ^ parent[even] ^ swapped;
            work.genome[even + 1] ^= parent[even + 1] ^ swapped;
        });
    }
};

}  // namespace skybid::stackelberg
