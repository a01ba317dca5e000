#pragma once

#include <span>
#include <string>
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

    /// Likewise, from a file: it throws an `InputError` if they do not rise.
    Sketch(std::vector<u32> buckets, std::vector<u64> counts);

    void merge(const Sketch& other);

    /// The least value that at least this share of all do not exceed.
    [[nodiscard]] double quantile(double share) const;

    /// How many values lie in the fullest bucket.
    [[nodiscard]] u64 commonest_count() const;

    [[nodiscard]] std::size_t bytes() const { return buckets_.size() * (sizeof(u32) + sizeof(u64)); }

    static void fields(const Sketch& self, auto& archive) { archive(self.encode()); }

    static void fields(Sketch& self, auto& archive) {
        std::string bytes;
        archive(bytes);
        self.decode(bytes);
    }

  private:
    /// A byte or two for each bucket; docs/formats.md gives the code.
    [[nodiscard]] std::string encode() const;
    void decode(std::string_view bytes);

    std::vector<u32> buckets_;
    std::vector<u64> counts_;
};

/// Each into its like. Either list may be empty.
void merge_sketches(std::vector<Sketch>& sketches, std::vector<Sketch> others);

}  // namespace skybid
