#include "host/stats/sketch.hpp"

#include <algorithm>
#include <functional>
#include <numeric>

#include "host/base/error.hpp"
#include "kernels/statistics/buckets.hpp"

namespace skybid {
namespace {

/// Seven bits to a byte, the lowest first. The top bit says that more follow.
void put_number(u64 number, std::string& bytes) {
    for (; number >= 0x80U; number >>= 7U) {
        bytes += static_cast<char>(number | 0x80U);
    }
    bytes += static_cast<char>(number);
}

inline u64 take_number(std::string_view& bytes) {
    u64 number = 0;
    for (unsigned shift = 0; shift < 64 && !bytes.empty(); shift += 7) {
        const u64 byte = static_cast<u8>(bytes.front());
        bytes.remove_prefix(1);
        number |= (byte & 0x7fU) << shift;
        if (byte < 0x80U) {
            return number;
        }
    }
    reject("a histogram in it is malformed");
}

/// Room for a sketch that is being made. It lasts, since clearing it each time cost as much as filling it.
struct Draft {
    std::vector<u32> buckets;
    std::vector<u64> counts;

    static Draft& with_room(std::size_t size) {
        thread_local Draft draft;
        draft.buckets.resize(max(draft.buckets.size(), size));
        draft.counts.resize(draft.buckets.size());
        return draft;
    }

    void copy_to(std::vector<u32>& own_buckets, std::vector<u64>& own_counts, std::size_t size) const {
        own_buckets.assign(buckets.data(), buckets.data() + size);
        own_counts.assign(counts.data(), counts.data() + size);
    }
};

}  // namespace

Sketch::Sketch(std::vector<u32> buckets, std::vector<u64> counts)
    : buckets_(std::move(buckets)), counts_(std::move(counts)) {
    if (buckets_.size() != counts_.size() ||
        std::adjacent_find(buckets_.begin(), buckets_.end(), std::greater_equal<>()) != buckets_.end()) {
        reject("a histogram in it is malformed");
    }
}

std::string Sketch::encode() const {
    std::string bytes;
    u32 before = 0;
    for (std::size_t i = 0; i < buckets_.size(); before = buckets_[i++]) {
        put_number(2 * u64{buckets_[i] - before} + (counts_[i] == 1 ? 0 : 1), bytes);
        if (counts_[i] != 1) {
            put_number(counts_[i], bytes);
        }
    }
    return bytes;
}

void Sketch::decode(std::string_view bytes) {
    Draft& draft = Draft::with_room(bytes.size());  // Every bucket takes a byte at least.
    std::size_t size = 0;
    for (u64 bucket = 0; !bytes.empty(); ++size) {
        const u64 step = take_number(bytes);
        bucket += step / 2;
        if (step < 2 || bucket >> buckets::bits != 0) {
            reject("a histogram in it is malformed");
        }
        draft.buckets[size] = static_cast<u32>(bucket);
        draft.counts[size] = step % 2 == 0 ? 1 : take_number(bytes);
    }
    draft.copy_to(buckets_, counts_, size);
}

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
    Draft& draft = Draft::with_room(buckets_.size() + other.buckets_.size());
    u32* buckets = draft.buckets.data();
    u64* counts = draft.counts.data();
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
    const bool mine_are_left = mine < buckets_.size();
    const Sketch& longer = mine_are_left ? *this : other;
    for (std::size_t i = mine_are_left ? mine : theirs; i < longer.buckets_.size(); ++i, ++merged) {
        buckets[merged] = longer.buckets_[i];
        counts[merged] = longer.counts_[i];
    }
    draft.copy_to(buckets_, counts_, merged);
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

void merge_sketches(std::vector<Sketch>& sketches, std::vector<Sketch> others) {
    if (sketches.empty()) {
        sketches = std::move(others);
        return;
    }
    SKYBID_EXPECT(others.empty() || others.size() == sketches.size());
    for (std::size_t i = 0; i < others.size(); ++i) {
        sketches[i].merge(others[i]);
    }
}

}  // namespace skybid
