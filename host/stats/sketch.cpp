#include "host/stats/sketch.hpp"

#include <hwy/contrib/sort/vqsort.h>

#include <algorithm>
#include <numeric>

#include "host/base/numbers.hpp"

namespace skybid {

Sketch::Sketch(std::span<u32> buckets) {
    thread_local const hwy::Sorter sorter;
    sorter(buckets.data(), buckets.size(), hwy::SortAscending());
    for (const u32 bucket : buckets) {
        if (buckets_.empty() || buckets_.back() != bucket) {
            buckets_.push_back(bucket);
            counts_.push_back(0);
        }
        ++counts_.back();
    }
}

void Sketch::merge(const Sketch& other) {
    // Once a run is under way nearly every bucket is known, so count in place and insert the few new ones afterwards.
    std::vector<int> fresh;
    int mine = 0;
    for (int theirs = 0; theirs < count_of(other.buckets_); ++theirs) {
        while (mine < count_of(buckets_) && buckets_[mine] < other.buckets_[theirs]) {
            ++mine;
        }
        if (mine < count_of(buckets_) && buckets_[mine] == other.buckets_[theirs]) {
            counts_[mine++] += other.counts_[theirs];
        } else {
            fresh.push_back(theirs);
        }
    }
    int from = count_of(buckets_) - 1;
    buckets_.resize(buckets_.size() + fresh.size());
    counts_.resize(buckets_.size());
    for (int to = count_of(buckets_) - 1; !fresh.empty(); --to) {
        if (from >= 0 && buckets_[from] > other.buckets_[fresh.back()]) {
            buckets_[to] = buckets_[from];
            counts_[to] = counts_[from--];
        } else {
            buckets_[to] = other.buckets_[fresh.back()];
            counts_[to] = other.counts_[fresh.back()];
            fresh.pop_back();
        }
    }
}

u64 Sketch::commonest_count() const { return counts_.empty() ? 0 : *std::max_element(counts_.begin(), counts_.end()); }

double Sketch::quantile(double share) const {
    const double wanted = share * static_cast<double>(std::accumulate(counts_.begin(), counts_.end(), u64{0}));
    u64 seen = 0;
    for (int i = 0; i < count_of(buckets_); ++i) {
        seen += counts_[i];
        if (static_cast<double>(seen) >= wanted) {
            const bool negative = buckets_[i] < zero_bucket;
            const u64 size = negative ? zero_bucket - buckets_[i] : buckets_[i] - zero_bucket;
            return std::bit_cast<double>((size << dropped_bits) | (negative ? sign_bit : 0));
        }
    }
    return undefined;
}

}  // namespace skybid
