#pragma once

#include "host/data/neighbourhoods.hpp"
#include "host/models/stackelberg/clustering.hpp"
#include "kernels/core/arrays.hpp"
#include "kernels/core/workspace.hpp"
#include "kernels/stackelberg/demand.hpp"

namespace skybid::stackelberg {

/// One community with what the kernels made of it.
struct Priced {
    Community community;
    const Grouping& grouping;
    Clusters clusters;  ///< Of this community alone, in the host's memory.
    const int* user_at;
    const int* genomes;
    const int* champions;
    Purchases purchases;

    [[nodiscard]] int uavs() const { return clusters.uavs; }
    [[nodiscard]] int users() const { return clusters.users; }
    [[nodiscard]] int pair_index(int uav, int cluster) const {
        SKYBID_EXPECT(uav >= 0 && uav < uavs() && cluster >= 0 && cluster < clusters.cluster_capacity);
        return uav * clusters.cluster_capacity + cluster;
    }
};

/// Its kernels price every pair of a UAV and a cluster.
class Store : public Arrays<Community> {
  public:
    Store(const Context& context, const Sizes& sizes, Stream& stream, int capacity);

    void draw(BatchRandom random, int count);
    void place() { price(1); }

    /// After the stream's `wait`.
    [[nodiscard]] Priced result(int index) const;

    /// The search alone, on the communities that were last priced.
    void launch_search(int count);

  private:
    [[nodiscard]] Clusters clusters() const;
    void price(int count);
    void stage(int index);
    [[nodiscard]] int largest_cluster(int count) const;
    void search_exactly(int count);
    void search_genetically(int count);

    const Parameters& parameters_;
    bool has_schemes_;
    Sizes sizes_;
    std::optional<Neighbourhoods> sites_;
    KMeans k_means_;
    std::vector<Grouping> groupings_;
    Buffer<Member> members_;
    Buffer<int> starts_;
    Buffer<Seller> sellers_;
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

/// Of the search for one pair's prices, in evaluations of one user.
[[nodiscard]] double pair_cost(const Parameters& parameters, const Sizes& sizes);

/// Walker's alias table for flipping each of a code's bits with this probability; see `GeneticRules`.
[[nodiscard]] std::vector<u32> mutation_table(double probability);

}  // namespace skybid::stackelberg
