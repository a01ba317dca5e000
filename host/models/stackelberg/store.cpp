#include "host/models/stackelberg/store.hpp"

#include <algorithm>

#include "kernels/core/launch.hpp"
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
      groupings_(capacity),
      members_(stream, capacity, sizes.users),
      starts_(stream, capacity, sizes.cluster_capacity + 1),
      sellers_(stream, capacity, sizes.uavs),
      needs_(stream, capacity, sizes.users),
      user_at_(stream, capacity, sizes.users),
      steps_(stream, capacity, sizes.cluster_capacity),
      genomes_(stream, capacity, sizes.pairs()),
      champions_(stream, capacity, i64{sizes.pairs()} * parameters_.series_steps()),
      bandwidth_mhz_(stream, capacity, i64{sizes.uavs} * sizes.users),
      compute_ghz_(stream, capacity, i64{sizes.uavs} * sizes.users),
      utility_(stream, capacity, i64{sizes.uavs} * sizes.users),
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

void Store::draw(BatchRandom random, int count) {
    const Community& all = for_kernels();
    launch(stream(), count,
           DrawMarkets{random, parameters_.laws, sizes_.uavs, sizes_.users, all.uavs.data(), all.users.data()});
    download(count, all.uavs, all.users);
    stream().wait();
    for (int index = 0; index < count; ++index) {
        const Community drawn = community(index);
        const RandomWords seeds = random[index].words(Purpose::seeds, 0);
        *drawn.genetic_seed = seeds.a;
        *drawn.consensus_seed = seeds.b;
        if (sites_) {
            const std::span<const Vec2> nearest = sites_->around(random[index].words(Purpose::centre, 0).a);
            for (int i = 0; i < sizes_.users; ++i) {
                drawn.users[i].position = nearest[i] + parameters_.laws.area_side_m * Vec2{0.5F, 0.5F};
            }
        }
        k_means_.label(drawn, sizes_.cluster_capacity);
    }
    if (has_schemes_) {
        price(count);
    }
}

void Store::stage(int index) {
    const Community market = community(index);
    Grouping& grouping = groupings_[index];
    grouping.group(market);
    SKYBID_EXPECT(grouping.clusters() <= sizes_.cluster_capacity);
    std::copy(grouping.members.begin(), grouping.members.end(), members_.host(index));
    std::fill(std::copy(grouping.starts.begin(), grouping.starts.end(), starts_.host(index)), starts_.host(index + 1),
              sizes_.users);
    double all_ghz = 0;
    for (const Uav& uav : market.uavs) {
        all_ghz += uav.compute_ghz;
    }
    std::transform(market.uavs.begin(), market.uavs.end(), sellers_.host(index), [&](const Uav& uav) {
        return Seller{uav.bandwidth_mhz, uav.compute_ghz, static_cast<float>(all_ghz - uav.compute_ghz)};
    });
}

Clusters Store::clusters() const {
    return {sizes_.uavs,   sizes_.users, sizes_.cluster_capacity, starts_.data(), sellers_.data(),
            needs_.data(), steps_.data()};
}

int Store::largest_cluster(int count) const {
    int largest = 0;
    for (int index = 0; index < count; ++index) {
        const int* starts = starts_.host(index);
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
                   ExactPricing{clusters(),
                                parameters_.mining_reward_coins,
                                first_cluster,
                                {first_uav, first_uav + uavs - 1},
                                genomes_.data()});
        });
    });
}

void Store::search_genetically(int count) {
    const GeneticRules rules{parameters_.population, parameters_.generations, parameters_.crossover_probability,
                             mutations_.data()};
    const double generation_cost = (20.0 + largest_cluster(count)) * rules.population;
    const double stage_cost = min(generation_cost * (rules.generations + 1), stage_budget);
    launch_in_slices(stream(), count * sizes_.pairs(), stage_cost, [&](int first_pair, int items) {
        launch_in_stages(stream(), rules.generations + 1, generation_cost, [&](int first, int generations) {
            const bool is_whole = generations > rules.generations;
            const std::size_t bytes = is_whole ? 0 : sizeof(int) * items * (rules.population + 1);
            launch(stream(), items,
                   GeneticPricing{clusters(),
                                  rules,
                                  parameters_.mining_reward_coins,
                                  for_kernels().genetic_seed,
                                  first_pair,
                                  {first, first + generations - 1},
                                  static_cast<int*>(populations_.reserve(bytes)),
                                  genomes_.data(),
                                  champions_.data()});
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
    for (int index = 0; index < count; ++index) {
        stage(index);
    }
    upload(count);
    skybid::upload(count, members_, starts_, sellers_);

    const double noise_w = from_decibels(parameters_.noise_dbm_per_hz - 30) * parameters_.noise_bandwidth_mhz * 1e6;
    launch(stream(), count,
           FindNeeds{clusters(), for_kernels().users.data(), members_.data(),
                     static_cast<float>(parameters_.transmit_power_w * parameters_.reference_gain / noise_w),
                     static_cast<float>(parameters_.altitude_m), parameters_.demand == Demand::paper ? math::log2_e : 1,
                     user_at_.data()});
    launch_search(count);
    launch(stream(), count * sizes_.uavs,
           FindDemand{clusters(),
                      members_.data(),
                      genomes_.data(),
                      {bandwidth_mhz_.data(), compute_ghz_.data(), utility_.data()}});
    skybid::download(count, needs_, user_at_, steps_, genomes_, champions_, bandwidth_mhz_, compute_ghz_, utility_);
}

Priced Store::result(int index) const {
    return {community(index),
            groupings_[index],
            {sizes_.uavs, sizes_.users, sizes_.cluster_capacity, starts_.host(index), sellers_.host(index),
             needs_.host(index), steps_.host(index)},
            user_at_.host(index),
            genomes_.host(index),
            champions_.host(index),
            {bandwidth_mhz_.host(index), compute_ghz_.host(index), utility_.host(index)}};
}

}  // namespace skybid::stackelberg
