#pragma once

#include <bit>
#include <span>
#include <vector>

#include "kernels/core/portable.hpp"

namespace skybid {

/// Quantiles from a histogram of values rounded to 10 significant bits: within 0.1%, and exact for whole numbers up
/// to 1,024. Counts are integers, so sketches merge exactly and in any order.
class Sketch {
  public:
    Sketch() = default;

    /// Takes `bucket_of` each value, and reorders them.
    explicit Sketch(std::span<u32> buckets);

    /// Buckets rise with their values.
    static u32 bucket_of(double value) {
        const u64 bits = std::bit_cast<u64>(value);
        const auto size = static_cast<u32>(((bits & ~sign_bit) + (u64{1} << (dropped_bits - 1))) >> dropped_bits);
        return (bits & sign_bit) != 0 ? zero_bucket - size : zero_bucket + size;
    }

    void merge(const Sketch& other);

    /// The least value that at least this share of all do not exceed.
    [[nodiscard]] double quantile(double share) const;

    /// How many values lie in the fullest bucket.
    [[nodiscard]] u64 commonest_count() const;

    [[nodiscard]] std::size_t bytes() const { return buckets_.size() * (sizeof(u32) + sizeof(u64)); }
    [[nodiscard]] bool is_whole() const { return buckets_.size() == counts_.size(); }

    static void fields(auto& self, auto& archive) { archive(self.buckets_, self.counts_); }

  private:
    static constexpr unsigned dropped_bits = 43;
    static constexpr u64 sign_bit = u64{1} << 63U;
    static constexpr u32 zero_bucket = 1U << 21U;

    std::vector<u32> buckets_;
    std::vector<u64> counts_;
};

}  // namespace skybid
