#pragma once

#include <span>
#include <vector>

#include "kernels/core/stream.hpp"

namespace skybid {

/// Quantiles from a histogram of values rounded to 10 significant bits: within 0.1%, and exact for whole numbers up
/// to 1,024. Counts are integers, so sketches merge exactly and in any order.
class Sketch {
  public:
    Sketch() = default;

    /// From rising buckets, as kernels/statistics/buckets.hpp numbers them.
    explicit Sketch(std::span<const ValueCount> counts);

    void merge(const Sketch& other);

    /// The least value that at least this share of all do not exceed.
    [[nodiscard]] double quantile(double share) const;

    /// How many values lie in the fullest bucket.
    [[nodiscard]] u64 commonest_count() const;

    [[nodiscard]] std::size_t bytes() const { return buckets_.size() * (sizeof(u32) + sizeof(u64)); }
    [[nodiscard]] bool is_whole() const { return buckets_.size() == counts_.size(); }

    static void fields(auto& self, auto& archive) { archive(self.buckets_, self.counts_); }

  private:
    std::vector<u32> buckets_;
    std::vector<u64> counts_;
};

}  // namespace skybid
