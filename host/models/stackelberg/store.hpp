#pragma once

#include "host/data/neighbourhoods.hpp"
#include "host/models/stackelberg/community.hpp"
#include "kernels/core/arrays.hpp"
#include "kernels/core/workspace.hpp"
#include "kernels/stackelberg/demand.hpp"

namespace skybid::stackelberg {

/// Its kernels price every pair of a UAV and a cluster.
class Store : public Arrays<Community> {
  public:
    Store(const Context& context, const Sizes& sizes, Stream& stream, int capacity);

    void draw(BatchRandom random, int count);
    void place(int count = 1);

    // Each queues copies to the host: of all that clearing reads; of all that consensus reads; and of everything.
    void fetch_prices(int count) const;
    void fetch_mining(int count) const;
    void fetch(int count) const;

    /// The host's view of one.
    [[nodiscard]] Priced result(int index) const { return with(community(index), priced_.community(index)); }

    /// As `for_kernels_on`.
    [[nodiscard]] Priced priced_for(const Stream& on) const {
        return with(for_kernels_on(on), priced_.for_kernels_on(on));
    }

    /// The search alone, on the communities that were last priced.
    void launch_search(int count);

  private:
    static Priced with(const Community& community, Priced priced) {
        priced.community = community;
        return priced;
    }

    [[nodiscard]] const Priced& all() const { return priced_.for_kernels(); }
    void place_sites(BatchRandom random, int count, Neighbourhoods& sites);
    void price(int count);
    [[nodiscard]] int largest_cluster(int count) const;
    void search_exactly(int count);
    void search_genetically(int count);

    const Parameters& parameters_;
    bool has_schemes_;
    Sizes sizes_;
    std::optional<Neighbourhoods> sites_;
    Arrays<Priced> priced_;
    Buffer<u32> mutations_;
    Workspace populations_;
};

/// Of the search for one pair's prices, in evaluations of one user.
[[nodiscard]] double pair_cost(const Parameters& parameters, const Sizes& sizes);

/// Walker's alias table for flipping each of a code's bits with this probability; see `GeneticRules`.
[[nodiscard]] std::vector<u32> mutation_table(double probability);

}  // namespace skybid::stackelberg
