#include "host/models/stackelberg/store.hpp"

#include <algorithm>

#include "kernels/core/launch.hpp"
#include "kernels/stackelberg/clustering.hpp"
#include "kernels/stackelberg/exact.hpp"
#include "kernels/stackelberg/genetic.hpp"

namespace skybid::stackelberg {

std::vector<u32> mutation_table(double probability) {
    std::vector<double> mass(code_count, code_count);
    std::vector<u32> table(code_count);
    std::vector<u32> light;
    std::vector<u32> heavy;
    for (u32 flips = 0; flips < code_count; ++flips) {
        for (u32 bit = 1; bit < code_count; bit *= 2) {
            mass[flips] *= (flips & bit) != 0 ? probability : 1 - probability;
        }
        table[flips] = flips;  // Its own alias, until it needs another.
        (mass[flips] < 1 ? light : heavy).push_back(flips);
    }
    while (!light.empty() && !heavy.empty()) {
        const u32 own = light.back();
        const u32 alias = heavy.back();
        light.pop_back();
        table[own] = static_cast<u32>(mass[own] * 0x1p22) << 10U | alias;
        mass[alias] -= 1 - mass[own];
        if (mass[alias] < 1) {
            heavy.pop_back();
            light.push_back(alias);
        }
    }
    return table;
}

double pair_cost(const Parameters& parameters, const Sizes& sizes) {
    const double members = static_cast<double>(sizes.users) / max(sizes.cluster_capacity, 1);
    return parameters.pricing == Pricing::exact ? code_count * (1 + members)
                                                : (20 + members) * parameters.population * (parameters.generations + 1);
}

Store::Store(const Context& context, const Sizes& sizes, Stream& stream, int capacity)
    : Arrays(stream, {sizes}, capacity),
      parameters_(context.parameters),
      has_schemes_(context.scheme_count() > 0),
      sizes_(sizes),
      priced_(stream,
              {{sizes}, parameters_.series_steps(), parameters_.consensus.nodes.enabled ? context.scheme_count() : 0},
              capacity),
      mutations_(stream, 1, code_count),
      populations_(stream) {
    if (context.data) {
        sites_.emplace(context.data, sizes.users);
    }
    if (parameters_.pricing == Pricing::genetic) {
        const std::vector<u32> table = mutation_table(parameters_.mutation_probability);
        std::copy(table.begin(), table.end(), mutations_.host());
        mutations_.upload(1);
    }
}

void Store::place_sites(BatchRandom random, int count, Neighbourhoods& sites) {
    for (int index = 0; index < count; ++index) {
        const std::span<User> users = community(index).users;
        const std::span<const Vec2> nearest = sites.around(random[index].words(Purpose::centre, 0).a);
        for (int i = 0; i < sizes_.users; ++i) {
            users[i].position = nearest[i] + parameters_.laws.area_side_m * Vec2{0.5F, 0.5F};
        }
    }
    upload(count, for_kernels().users);
}

void Store::draw(BatchRandom random, int count) {
    if (sites_) {
        place_sites(random, count, *sites_);
    }
    launch(stream(), count, DrawMarkets{random, parameters_.laws, for_kernels(), sites_.has_value()});
    if (sizes_.chances.are_kept) {
        launch(stream(), count, DrawLinks{for_kernels().draws, 1, parameters_.radio.fading, random});
    }
    launch(stream(), count, LabelUsers{for_kernels()});
    if (has_schemes_) {
        price(count);
    }
}

void Store::place(int count) {
    upload(count);
    price(count);
}

/// It only sizes the launches, so for a small market a bound spares the wait for the answer.
int Store::largest_cluster(int count) const {
    if (sizes_.users <= 100) {
        return sizes_.users;
    }
    priced_.download(count, all().clusters.starts);
    stream().wait();
    int largest = 0;
    for (int index = 0; index < count; ++index) {
        const int* starts = priced_.community(index).clusters.starts;
        for (int cluster = 0; cluster < sizes_.cluster_capacity; ++cluster) {
            largest = max(largest, starts[cluster + 1] - starts[cluster]);
        }
    }
    return largest;
}

void Store::search_exactly(int count) {
    const double cluster_cost = min(pair_cost(parameters_, sizes_) * sizes_.uavs, stage_budget);
    const double uav_cost = code_count * (1.0 + min(largest_cluster(count), code_count));
    launch_in_slices(stream(), count * sizes_.cluster_capacity, cluster_cost, [&](int first_cluster, int items) {
        launch_in_stages(stream(), sizes_.uavs, uav_cost, [&](int first_uav, int uavs) {
            launch(stream(), items,
                   ExactPricing{all().clusters,
                                parameters_.mining_reward_coins,
                                first_cluster,
                                {first_uav, first_uav + uavs - 1},
                                all().genomes});
        });
    });
}

void Store::search_genetically(int count) {
    const GeneticRules rules{parameters_.population, parameters_.generations, parameters_.crossover_probability,
                             mutations_.data(),      parameters_.roulette,    parameters_.replacement};
    const double generation_cost = (20.0 + largest_cluster(count)) * rules.population;
    const double stage_cost = min(generation_cost * (rules.generations + 1), stage_budget);
    launch_in_slices(stream(), count * sizes_.pairs(), stage_cost, [&](int first_pair, int items) {
        launch_in_stages(stream(), rules.generations + 1, generation_cost, [&](int first, int generations) {
            const bool is_whole = generations > rules.generations;
            const std::size_t bytes = is_whole ? 0 : sizeof(int) * items * (rules.population + 1);
            launch(stream(), items,
                   GeneticPricing{all().clusters,
                                  rules,
                                  parameters_.mining_reward_coins,
                                  for_kernels().genetic_seed,
                                  first_pair,
                                  {first, first + generations - 1},
                                  static_cast<int*>(populations_.reserve(bytes)),
                                  all().genomes,
                                  all().champions});
        });
    });
}

void Store::launch_search(int count) {
    if (parameters_.pricing == Pricing::exact) {
        search_exactly(count);
    } else {
        search_genetically(count);
    }
}

void Store::price(int count) {
    launch(stream(), count, GroupUsers{priced_for(stream())});
    const double noise_w = from_decibels(parameters_.noise_dbm_per_hz - 30) * parameters_.noise_bandwidth_mhz * 1e6;
    const double snr_at_1m = parameters_.transmit_power_w * parameters_.reference_gain / noise_w;
    const Radio& radio = parameters_.radio;
    const ChannelLaw law = radio.channel == Channel::paper
                               ? power_law(parameters_.altitude_m, snr_at_1m, 2)
                               : radio.law(parameters_.altitude_m, parameters_.carrier_ghz,
                                           to_decibels(parameters_.transmit_power_w / noise_w));
    launch(stream(), count,
           FindNeeds{all().clusters, for_kernels().users.data(), all().members, static_cast<float>(snr_at_1m),
                     static_cast<float>(parameters_.altitude_m), parameters_.demand == Demand::paper ? math::log2_e : 1,
                     all().user_at, law, for_kernels().draws});
    launch_search(count);
    launch(stream(), count * sizes_.uavs, FindDemand{all().clusters, all().members, all().genomes, all().purchases});
}

void Store::fetch_prices(int count) const {
    const Priced& own = all();
    download(count, for_kernels().uavs);
    priced_.download(count, own.clusters.starts, own.clusters.sellers, own.clusters.needs, own.clusters.steps,
                     own.cluster_counts, own.members, own.centres, own.user_at, own.genomes, own.champions,
                     own.purchases.bandwidth_mhz, own.purchases.compute_ghz, own.purchases.utility);
}

void Store::fetch_mining(int count) const {
    download(count, for_kernels().consensus_seed);
    priced_.download(count, all().spare_ghz);
}

void Store::fetch(int count) const {
    download(count);
    priced_.download(count);
}

}  // namespace skybid::stackelberg
