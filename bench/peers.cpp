#include <hwy/contrib/sort/vqsort.h>

#include <algorithm>
#include <deque>
#include <functional>

#include "bench/rigs.hpp"
#include "kernels/core/sort_key.hpp"

namespace skybid::bench {
namespace {

using Sort = std::function<void(std::vector<u64>&)>;

/// The same job as our kernels: from a table of bids to each server's list of bidders. An item is one community.
Contender sorting_by(const Sort& sort, int size) {
    return [=](benchmark::State& /*state*/) {
        // Many communities, or the branch predictor would learn them by heart.
        auto rigs = std::make_shared<std::deque<AuctionRig>>();
        for (u64 i = 0; i < 8; ++i) {
            AuctionRig& rig = rigs->emplace_back(Device{}, size);
            rig.store.draw({1, i * rig.count}, rig.count);
        }
        return [=, keys = std::vector<u64>(size), lists = std::vector<u16>(square(size))]() mutable {
            for (AuctionRig& rig : *rigs) {
                if (!sort) {
                    rig.store.sort_bids(rig.store.for_kernels().truth, rig.count);
                }
                const double_auction::Community first = rig.store.community(0);
                for (int list = 0; sort && list < rig.count * size; ++list) {
                    const float* bids = row(first.truth.bids, list / size, size * size);
                    const int server = list % size;
                    for (int uav = 0; uav < size; ++uav) {
                        keys[uav] = falling_key(row(bids, uav, size)[server], uav);
                    }
                    sort(keys);
                    std::transform(keys.begin(), keys.end(), row(lists.data(), server, size), index_of_key);
                }
            }
            benchmark::DoNotOptimize(lists.data());
            return static_cast<double>(rigs->size()) * rigs->front().count;
        };
    };
}

void add_all() {
    const auto sorter = std::make_shared<hwy::Sorter>();
    for (const int size : {20, 50, 128, 500}) {
        add(fmt::format("bid_sorting/{0}x{0}/std_sort", size),
            sorting_by([](std::vector<u64>& keys) { std::sort(keys.begin(), keys.end()); }, size));
        add(fmt::format("bid_sorting/{0}x{0}/vqsort", size),
            sorting_by([sorter](std::vector<u64>& keys) { (*sorter)(keys.data(), keys.size(), hwy::SortAscending()); },
                       size));
        add(fmt::format("bid_sorting/{0}x{0}/skybid", size), sorting_by(nullptr, size));
    }
}

const Registration registration(add_all);

}  // namespace
}  // namespace skybid::bench
