#include "host/stats/sketch.hpp"

#include <algorithm>
#include <numeric>

#include "kernels/statistics/buckets.hpp"

namespace skybid {

Sketch::Sketch(std::span<const ValueCount> counts) {
    buckets_.reserve(counts.size());
    counts_.reserve(counts.size());
    for (const ValueCount bucket : counts) {
        if (bucket.value != buckets::of_undefined) {
            buckets_.push_back(bucket.value);
            counts_.push_back(bucket.count);
        }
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
            return buckets::value_of(buckets_[i]);
        }
    }
    return undefined;
}

}  // namespace skybid
