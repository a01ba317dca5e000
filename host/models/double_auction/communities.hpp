#pragma once

#include <optional>

#include "host/data/neighbourhoods.hpp"
#include "host/models/double_auction/book.hpp"
#include "host/models/double_auction/parameters.hpp"
#include "kernels/core/buffer.hpp"
#include "kernels/double_auction/satisfaction.hpp"

namespace skybid::double_auction {

struct Sizes {
    int uav_capacity;
    int servers;
    int task_types;

    [[nodiscard]] i64 links() const { return i64{uav_capacity} * servers; }
    [[nodiscard]] double bytes_per_community() const;
};

/// A market as a file gives it.
struct GivenMarket {
    int task_types = 0;
    std::vector<Uav> uavs;
    std::vector<float> overbids;
    std::vector<Server> servers;
    std::optional<std::vector<float>> bids;  ///< The user's own order book.
    u32 consensus_seed = 0;

    [[nodiscard]] Sizes sizes() const { return {count_of(uavs), count_of(servers), task_types}; }
};

enum class Bids { true_only, also_inflated };

/// A batch of communities in a stream's memory, and the kernels that turn them into sorted books.
class Communities {
  public:
    Communities(Stream& stream, const Parameters& parameters, Sizes sizes, int capacity, Bids wanted);

    // Each queues its work and the copies of what the host will read.
    void draw(BatchRandom random, int count, Neighbourhoods* sites);
    void place(const GivenMarket& market);

    // These two follow the stream's `wait`.
    [[nodiscard]] Book book(int index) const;
    [[nodiscard]] Book inflated_book(int index) const;

    // The kernels one by one, for benchmarks.
    void launch_draw(BatchRandom random, int count, bool real_sites);
    void launch_channel_gains(int count);
    [[nodiscard]] Satisfaction satisfaction_kernel() const;
    void launch_satisfaction(int count);
    void launch_bid_sorting(int count) { sort_bids(true_bids_, count); }

  private:
    struct Side {
        Side(Stream& stream, int communities, int players);
        [[nodiscard]] Players for_kernels() const {
            return {capacity, x_m.data(), y_m.data(), types.data(), price.data()};
        }
        [[nodiscard]] Players for_host(int index) const {
            return {capacity, x_m.host(index), y_m.host(index), types.host(index), price.host(index)};
        }

        int capacity;
        Buffer<float> x_m;
        Buffer<float> y_m;
        Buffer<u32> types;
        Buffer<float> price;
    };

    struct BidTable {
        BidTable(Stream& stream, int communities, i64 links)
            : bids(stream, communities, links), bidders(stream, communities, links) {}

        Buffer<float> bids;
        Buffer<u16> bidders;
    };

    [[nodiscard]] Markets markets() const {
        return {sizes_.task_types, uav_counts_.data(), uavs_.for_kernels(), servers_.for_kernels()};
    }
    void place_sites(BatchRandom random, int count, Neighbourhoods& sites);
    void sort_bids(const BidTable& table, int count);
    void sort_all(int count);

    Stream& stream_;
    const Parameters& parameters_;
    Sizes sizes_;
    Buffer<int> uav_counts_;
    Side uavs_;
    Side servers_;
    Buffer<u16> ask_order_;
    BidTable true_bids_;
    std::optional<BidTable> inflated_bids_;
    Buffer<u64> keys_;  ///< Only for lists too long for a team.
    Buffer<Lateness> lateness_;
    Buffer<u32> arrival_thresholds_;
    Buffer<float> site_radius_m_;
};

}  // namespace skybid::double_auction
