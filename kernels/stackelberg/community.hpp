#pragma once

#include <span>

#include "kernels/physics/links.hpp"
#include "kernels/stackelberg/market.hpp"

namespace skybid::stackelberg {

struct Sizes {
    int uavs;
    int users;
    int cluster_capacity;
    LinkChances chances{};

    [[nodiscard]] SKYBID_HD int pairs() const { return uavs * cluster_capacity; }
};

/// A view of one market, as drawn or given.
struct Community {
    Sizes sizes;
    std::span<Uav> uavs{};
    std::span<User> users{};
    std::span<int> labels{};  ///< Each user's cluster. They may have gaps.
    u32* genetic_seed = nullptr;
    u32* consensus_seed = nullptr;
    LinkDraws draws{sizes.chances, sizes.users};  ///< From each user to the point above its cluster's centre.

    template <class Visit>
    void arrays(Visit visit) {
        visit(uavs, sizes.uavs);
        visit(users, sizes.users);
        visit(labels, sizes.users);
        visit(genetic_seed, 1);
        visit(consensus_seed, 1);
        draws.arrays(visit);
    }

    /// A batch is its first community, with the others following in every array.
    [[nodiscard]] SKYBID_HD Community operator[](int index) const {
        return {sizes,
                {row(uavs.data(), index, sizes.uavs), uavs.size()},
                {row(users.data(), index, sizes.users), users.size()},
                {row(labels.data(), index, sizes.users), labels.size()},
                genetic_seed + index,
                consensus_seed + index,
                draws[index]};
    }
};

struct Point {
    double x = 0;
    double y = 0;
};

SKYBID_HD inline double squared_distance(Point a, Vec2 b) { return square(a.x - b.x) + square(a.y - b.y); }

/// What each user would buy from each UAV, at [uav * users + place among the needs].
struct Purchases {
    float* bandwidth_mhz;
    float* compute_ghz;
    float* utility;
};

/// A community with what the kernels make of it. Its clusters are numbered by rising label.
struct Priced {
    Community community;
    int generations;     ///< Of which champions are kept.
    int mining_schemes;  ///< With consensus, all that run.
    Clusters clusters{community.sizes.uavs, community.sizes.users, community.sizes.cluster_capacity};
    int* cluster_counts = nullptr;
    Member* members = nullptr;
    Point* centres = nullptr;
    int* user_at = nullptr;  ///< For each place among the needs.
    int* genomes = nullptr;
    int* champions = nullptr;
    Purchases purchases{};
    double* spare_ghz = nullptr;  ///< What each scheme leaves each UAV to mine with.

    [[nodiscard]] SKYBID_HD int uavs() const { return clusters.uavs; }
    [[nodiscard]] SKYBID_HD int users() const { return clusters.users; }
    [[nodiscard]] SKYBID_HD int cluster_count() const { return *cluster_counts; }
    [[nodiscard]] SKYBID_HD int pair_index(int uav, int cluster) const {
        SKYBID_EXPECT(uav >= 0 && uav < uavs() && cluster >= 0 && cluster < clusters.cluster_capacity);
        return uav * clusters.cluster_capacity + cluster;
    }

    /// But for those of `community`.
    template <class Visit>
    SKYBID_HD void arrays(Visit visit) {
        const Sizes sizes = community.sizes;
        visit(clusters.starts, sizes.cluster_capacity + 1);
        visit(clusters.sellers, sizes.uavs);
        visit(clusters.needs, sizes.users);
        visit(clusters.steps, sizes.cluster_capacity);
        visit(cluster_counts, 1);
        visit(members, sizes.users);
        visit(centres, sizes.cluster_capacity);
        visit(user_at, sizes.users);
        visit(genomes, sizes.pairs());
        visit(champions, i64{sizes.pairs()} * generations);
        visit(purchases.bandwidth_mhz, i64{sizes.uavs} * sizes.users);
        visit(purchases.compute_ghz, i64{sizes.uavs} * sizes.users);
        visit(purchases.utility, i64{sizes.uavs} * sizes.users);
        visit(spare_ghz, i64{mining_schemes} * sizes.uavs);
    }

    [[nodiscard]] SKYBID_HD Priced operator[](int index) const {
        Priced own = *this;
        own.community = community[index];
        own.arrays([&](auto*& array, i64 width) { array = row(array, index, width); });
        return own;
    }
};

}  // namespace skybid::stackelberg
