#include "host/models/stackelberg/pricer.hpp"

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

double Sizes::bytes_per_community(const Parameters& parameters) const {
    return 24.0 * uavs * users + (250.0 + 4.0 * parameters.series_steps()) * pairs() + 200.0 * users + 60.0 * uavs;
}

double Sizes::pair_cost(const Parameters& parameters) const {
    const double members = static_cast<double>(users) / max(cluster_capacity, 1);
    return parameters.pricing == Pricing::exact ? code_count * (1 + members)
                                                : (20 + members) * parameters.population * (parameters.generations + 1);
}

Pricer::Pricer(Stream& stream, const Parameters& parameters, Sizes sizes, int capacity)
    : stream_(stream),
      parameters_(parameters),
      sizes_(sizes),
      groupings_(capacity),
      uavs_(stream, capacity, sizes.uavs),
      users_(stream, capacity, sizes.users),
      members_(stream, capacity, sizes.users),
      starts_(stream, capacity, sizes.cluster_capacity + 1),
      sellers_(stream, capacity, sizes.uavs),
      seeds_(stream, capacity, 1),
      needs_(stream, capacity, sizes.users),
      user_at_(stream, capacity, sizes.users),
      steps_(stream, capacity, sizes.cluster_capacity),
      genomes_(stream, capacity, sizes.pairs()),
      champions_(stream, capacity, i64{sizes.pairs()} * parameters.series_steps()),
      bandwidth_mhz_(stream, capacity, i64{sizes.uavs} * sizes.users),
      compute_ghz_(stream, capacity, i64{sizes.uavs} * sizes.users),
      utility_(stream, capacity, i64{sizes.uavs} * sizes.users),
      mutations_(stream, 1, code_count),
      populations_(stream) {
    if (parameters.pricing == Pricing::genetic) {
        const std::vector<u32> table = mutation_table(parameters.mutation_probability);
        std::copy(table.begin(), table.end(), mutations_.host());
        upload(1, mutations_);
    }
}

void Pricer::draw(BatchRandom random, std::span<Community> communities) {
    const int count = count_of(communities);
    launch(stream_, count,
           DrawMarkets{random, parameters_.laws, sizes_.uavs, sizes_.users, uavs_.data(), users_.data()});
    download(count, uavs_, users_);
    stream_.wait();
    for (int index = 0; index < count; ++index) {
        const RandomWords seeds = random[index].words(Purpose::seeds, 0);
        communities[index].uavs.assign(uavs_.host(index), uavs_.host(index + 1));
        communities[index].users.assign(users_.host(index), users_.host(index + 1));
        communities[index].genetic_seed = seeds.a;
        communities[index].consensus_seed = seeds.b;
    }
}

void Pricer::stage(int index, const Community& community) {
    Grouping& grouping = groupings_[index];
    grouping.group(community);
    std::copy(community.users.begin(), community.users.end(), users_.host(index));
    std::copy(grouping.members.begin(), grouping.members.end(), members_.host(index));
    std::fill(std::copy(grouping.starts.begin(), grouping.starts.end(), starts_.host(index)), starts_.host(index + 1),
              sizes_.users);
    double all_ghz = 0;
    for (const Uav& uav : community.uavs) {
        all_ghz += uav.compute_ghz;
    }
    std::transform(community.uavs.begin(), community.uavs.end(), sellers_.host(index), [&](const Uav& uav) {
        return Seller{uav.bandwidth_mhz, uav.compute_ghz, static_cast<float>(all_ghz - uav.compute_ghz)};
    });
    *seeds_.host(index) = community.genetic_seed;
}

Clusters Pricer::clusters() const {
    return {sizes_.uavs,   sizes_.users, sizes_.cluster_capacity, starts_.data(), sellers_.data(),
            needs_.data(), steps_.data()};
}

int Pricer::largest_cluster(int count) const {
    int largest = 0;
    for (int index = 0; index < count; ++index) {
        const int* starts = starts_.host(index);
        for (int cluster = 0; cluster < sizes_.cluster_capacity; ++cluster) {
            largest = max(largest, starts[cluster + 1] - starts[cluster]);
        }
    }
    return largest;
}

void Pricer::search_exactly(int count) {
    const double cluster_cost = min(sizes_.pair_cost(parameters_) * sizes_.uavs, stage_budget);
    const double uav_cost = code_count * (1.0 + min(largest_cluster(count), code_count));
    launch_in_slices(stream_, count * sizes_.cluster_capacity, cluster_cost, [&](int first_cluster, int items) {
        launch_in_stages(stream_, sizes_.uavs, uav_cost, [&](int first_uav, int uavs) {
            launch(stream_, items,
                   ExactPricing{clusters(),
                                parameters_.mining_reward_coins,
                                first_cluster,
                                {first_uav, first_uav + uavs - 1},
                                genomes_.data()});
        });
    });
}

void Pricer::search_genetically(int count) {
    const GeneticRules rules{parameters_.population, parameters_.generations, parameters_.crossover_probability,
                             mutations_.data()};
    const double generation_cost = (20.0 + largest_cluster(count)) * rules.population;
    const double pair_cost = min(generation_cost * (rules.generations + 1), stage_budget);
    launch_in_slices(stream_, count * sizes_.pairs(), pair_cost, [&](int first_pair, int items) {
        launch_in_stages(stream_, rules.generations + 1, generation_cost, [&](int first, int generations) {
            const bool is_whole = generations > rules.generations;
            const std::size_t bytes = is_whole ? 0 : sizeof(int) * items * (rules.population + 1);
            launch(stream_, items,
                   GeneticPricing{clusters(),
                                  rules,
                                  parameters_.mining_reward_coins,
                                  seeds_.data(),
                                  first_pair,
                                  {first, first + generations - 1},
                                  static_cast<int*>(populations_.reserve(bytes)),
                                  genomes_.data(),
                                  champions_.data()});
        });
    });
}

void Pricer::launch_search(int count) {
    if (parameters_.pricing == Pricing::exact) {
        search_exactly(count);
    } else {
        search_genetically(count);
    }
}

void Pricer::price(std::span<const Community> communities) {
    const int count = count_of(communities);
    communities_ = communities;
    for (int index = 0; index < count; ++index) {
        stage(index, communities[index]);
    }
    upload(count, users_, members_, starts_, sellers_, seeds_);

    const double noise_w = from_decibels(parameters_.noise_dbm_per_hz - 30) * parameters_.noise_bandwidth_mhz * 1e6;
    launch(stream_, count,
           FindNeeds{clusters(), users_.data(), members_.data(),
                     static_cast<float>(parameters_.transmit_power_w * parameters_.reference_gain / noise_w),
                     static_cast<float>(parameters_.altitude_m), parameters_.demand == Demand::paper ? math::log2_e : 1,
                     user_at_.data()});
    launch_search(count);
    launch(stream_, count * sizes_.uavs,
           FindDemand{clusters(),
                      members_.data(),
                      genomes_.data(),
                      {bandwidth_mhz_.data(), compute_ghz_.data(), utility_.data()}});
    download(count, needs_, user_at_, steps_, genomes_, champions_, bandwidth_mhz_, compute_ghz_, utility_);
}

Priced Pricer::result(int index) const {
    return {communities_[index],
            groupings_[index],
            {sizes_.uavs, sizes_.users, sizes_.cluster_capacity, starts_.host(index), sellers_.host(index),
             needs_.host(index), steps_.host(index)},
            user_at_.host(index),
            genomes_.host(index),
            champions_.host(index),
            {bandwidth_mhz_.host(index), compute_ghz_.host(index), utility_.host(index)}};
}

}  // namespace skybid::stackelberg
