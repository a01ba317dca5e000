#include <hwy/contrib/sort/vqsort.h>

#include <algorithm>
#include <deque>

#include "bench/rigs.hpp"
#include "kernels/core/sort_key.hpp"

namespace skybid::bench {
namespace {

/// Times sort(rig) for the bids of some batches. An item is one community.
template <class Sort>
Contender sorting_by(Sort sort, int size) {
    return [=](benchmark::State& /*state*/) {
        // Many communities, or the branch predictor would learn them by heart.
        auto rigs = std::make_shared<std::deque<AuctionRig>>();
        for (u64 i = 0; i < 8; ++i) {
            AuctionRig& rig = rigs->emplace_back(Device{}, size);
            rig.store.draw({1, i * rig.count}, rig.count);
        }
        return [rigs, own = sort]() mutable {
            for (AuctionRig& rig : *rigs) {
                own(rig);
            }
            return static_cast<double>(rigs->size()) * rigs->front().count;
        };
    };
}

/// The same job as our kernels: from tables of bids to each server's list of bidders. A key holds its list's number, so
/// that one call of sort(keys, count) can take `lists_at_once`.
template <class Sort>
Contender sorting_keys_by(Sort sort, int size, int lists_at_once) {
    return sorting_by(
        [=, keys = std::vector<u64>(), bidders = std::vector<u16>()](AuctionRig& rig) mutable {
            const float* bids = rig.store.community(0).truth.bids;
            const int lists = rig.count * size;
            keys.resize(i64{lists} * size);
            bidders.resize(keys.size());
            for (int list = 0; list < lists; ++list) {
                const float* column = row(bids, list / size, square(size)) + list % size;
                for (int uav = 0; uav < size; ++uav) {
                    const u64 falling = falling_key(*row(column, uav, size), 0) >> 16U;
                    row(keys.data(), list, size)[uav] = static_cast<u64>(list) << 48U | falling | static_cast<u64>(uav);
                }
            }
            for (int first = 0; first < lists; first += lists_at_once) {
                sort(row(keys.data(), first, size), min(lists_at_once, lists - first) * size);
            }
            std::transform(keys.begin(), keys.end(), bidders.begin(), [](u64 key) { return static_cast<u16>(key); });
            benchmark::DoNotOptimize(bidders.data());
        },
        size);
}

void add_all() {
    const auto vqsort = [sorter = std::make_shared<hwy::Sorter>()](u64* keys, int count) {
        (*sorter)(keys, count, hwy::SortAscending());
    };
    for (const int size : {20, 50, 128, 500}) {
        const std::string group = fmt::format("bid_sorting/{0}x{0}/", size);
        add(group + "std_sort", sorting_keys_by([](u64* keys, int count) { std::sort(keys, keys + count); }, size, 1));
        add(group + "vqsort_each_list", sorting_keys_by(vqsort, size, 1));
        add(group + "vqsort_each_market", sorting_keys_by(vqsort, size, size));
        add(group + "vqsort_whole_batch", sorting_keys_by(vqsort, size, 1 << 16));
        add(group + "skybid",
            sorting_by([](AuctionRig& rig) { rig.store.sort_bids(rig.store.for_kernels().truth, rig.count); }, size));
    }
}

const Registration registration(add_all);

}  // namespace
}  // namespace skybid::bench
