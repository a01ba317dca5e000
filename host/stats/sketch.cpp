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
    std::vector<u32> buckets(buckets_.size() + other.buckets_.size());
    std::vector<u64> counts(buckets.size());
    std::size_t mine = 0;
    std::size_t theirs = 0;
    std::size_t merged = 0;
    // By products, since which of the two is next cannot be predicted.
    for (; mine < buckets_.size() && theirs < other.buckets_.size(); ++merged) {
        const auto takes_mine = static_cast<u64>(buckets_[mine] <= other.buckets_[theirs]);
        const auto takes_theirs = static_cast<u64>(other.buckets_[theirs] <= buckets_[mine]);
        buckets[merged] = min(buckets_[mine], other.buckets_[theirs]);
        counts[merged] = takes_mine * counts_[mine] + takes_theirs * other.counts_[theirs];
        mine += takes_mine;
        theirs += takes_theirs;
    }
    const auto with_rest = [&](const auto& start, const auto& own, const auto& others) {
        std::remove_cvref_t<decltype(start)> all;
        all.reserve(merged + own.size() - mine + others.size() - theirs);
        all.insert(all.end(), start.begin(), start.begin() + merged);
        all.insert(all.end(), own.begin() + mine, own.end());
        all.insert(all.end(), others.begin() + theirs, others.end());
        return all;
    };
    buckets_ = with_rest(buckets, buckets_, other.buckets_);
    counts_ = with_rest(counts, counts_, other.counts_);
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
