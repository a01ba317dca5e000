#pragma once

#include "host/data/neighbourhoods.hpp"
#include "host/models/double_auction/community.hpp"
#include "kernels/core/arrays.hpp"
#include "kernels/double_auction/satisfaction.hpp"

namespace skybid::double_auction {

/// Its kernels turn communities into sorted books.
class Store : public Arrays<Community> {
  public:
    Store(const Context& context, const Sizes& sizes, Stream& stream, int capacity);

    [[nodiscard]] static double bytes_per_community(const Sizes& sizes);

    void draw(BatchRandom random, int count);
    void place();
    void fetch(int count);

    // Single kernels, for benchmarks too.
    [[nodiscard]] Satisfaction satisfaction_kernel() const;
    void launch_satisfaction(int count);
    void sort_bids(BidTable table, int count);

  private:
    [[nodiscard]] const Markets& markets() const { return for_kernels().players; }
    void place_sites(BatchRandom random, int count, Neighbourhoods& sites);
    void launch_channel_gains(int count);
    void sort_all(int count);

    const Parameters& parameters_;
    Sizes sizes_;
    bool sorts_late_;  ///< Users' schemes read no sorted list, so a run of them alone needs none.
    std::optional<Neighbourhoods> sites_;
    Buffer<u64> keys_;  ///< Only for lists too long for a team.
    Buffer<Lateness> lateness_;
    Buffer<u32> arrival_thresholds_;
    Buffer<float> site_radius_m_;
};

}  // namespace skybid::double_auction
