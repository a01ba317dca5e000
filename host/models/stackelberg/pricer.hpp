#pragma once

#include <span>

#include "host/models/stackelberg/community.hpp"
#include "host/models/stackelberg/parameters.hpp"
#include "kernels/core/buffer.hpp"
#include "kernels/core/workspace.hpp"
#include "kernels/stackelberg/demand.hpp"

namespace skybid::stackelberg {

struct Sizes {
    int uavs;
    int users;
    int cluster_capacity;

    [[nodiscard]] int pairs() const { return uavs * cluster_capacity; }
    [[nodiscard]] double bytes_per_community(const Parameters& parameters) const;

    /// Of the search for one pair's prices, in evaluations of one user.
    [[nodiscard]] double pair_cost(const Parameters& parameters) const;
};

/// One community with what the kernels made of it.
struct Priced {
    const Community& community;
    const Grouping& grouping;
    Clusters clusters;  ///< Of this community alone, in the host's memory.
    const int* user_at;
    const int* genomes;
    const int* champions;
    Purchases purchases;

    [[nodiscard]] int uavs() const { return clusters.uavs; }
    [[nodiscard]] int users() const { return clusters.users; }
    [[nodiscard]] int pair_index(int uav, int cluster) const { return uav * clusters.cluster_capacity + cluster; }
};

/// A batch of communities in a stream's memory, and the kernels that price every pair.
class Pricer {
  public:
    Pricer(Stream& stream, const Parameters& parameters, Sizes sizes, int capacity);

    /// Draws all but the labels, and waits for it.
    void draw(BatchRandom random, std::span<Community> communities);

    /// Queues needs, prices and demand. The communities must outlive the results.
    void price(std::span<const Community> communities);

    /// After the stream's `wait`.
    [[nodiscard]] Priced result(int index) const;

    /// The search alone, on what `price` last uploaded.
    void launch_search(int count);

  private:
    [[nodiscard]] Clusters clusters() const;
    void stage(int index, const Community& community);
    [[nodiscard]] int largest_cluster(int count) const;
    void search_exactly(int count);
    void search_genetically(int count);

    Stream& stream_;
    Parameters parameters_;
    Sizes sizes_;
    std::span<const Community> communities_;
    std::vector<Grouping> groupings_;
    Buffer<Uav> uavs_;
    Buffer<User> users_;
    Buffer<Member> members_;
    Buffer<int> starts_;
    Buffer<Seller> sellers_;
    Buffer<u32> seeds_;
    Buffer<Need> needs_;
    Buffer<int> user_at_;
    Buffer<PriceSteps> steps_;
    Buffer<int> genomes_;
    Buffer<int> champions_;
    Buffer<float> bandwidth_mhz_;
    Buffer<float> compute_ghz_;
    Buffer<float> utility_;
    Buffer<u32> mutations_;
    Workspace populations_;
};

/// Walker's alias table for flipping each of a code's bits with this probability; see `GeneticRules`.
[[nodiscard]] std::vector<u32> mutation_table(double probability);

}  // namespace skybid::stackelberg
