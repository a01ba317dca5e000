#pragma once

#include <array>

#include "kernels/core/pack.hpp"
#include "kernels/core/scratch.hpp"
#include "kernels/core/stream.hpp"

namespace skybid {

/// What sorts items into packs. Those of one family can run in step, each idle beyond its own length.
class PackKind {
  public:
    static constexpr unsigned length_bits = 12;
    static constexpr unsigned bits = 24;

    SKYBID_HD explicit PackKind(u32 code) : code_(code) {}
    SKYBID_HD PackKind(int family, int length) : code_(static_cast<u32>(family) << length_bits | length) {
        SKYBID_EXPECT(length >> length_bits == 0 && code_ >> bits == 0);
    }

    [[nodiscard]] SKYBID_HD static PackKind of_key(u64 key) { return PackKind(static_cast<u32>(key >> 32U)); }
    [[nodiscard]] SKYBID_HD u64 key(int item) const { return u64{code_} << 32U | static_cast<u32>(item); }

    [[nodiscard]] SKYBID_HD u32 code() const { return code_; }
    [[nodiscard]] SKYBID_HD int family() const { return static_cast<int>(code_ >> length_bits); }
    [[nodiscard]] SKYBID_HD int length() const { return static_cast<int>(code_ & ((1U << length_bits) - 1)); }

  private:
    u32 code_;
};

/// Items in the order of their kinds.
struct SortedItems {
    const u64* keys;                    ///< In kernels' memory; see `PackKind::key`.
    std::span<const ValueCount> kinds;  ///< On the host: each kind's code, and how many have it.

    [[nodiscard]] int count() const {
        int sum = 0;
        for (const ValueCount& kind : kinds) {
            sum += static_cast<int>(kind.count);
        }
        return sum;
    }
};

/// The items that one call of a pack kernel takes: a vector's worth on the CPU, and one on a GPU's lane.
///
/// A pack kernel has `carve<Cell>(scratch, kind)`, which takes nothing but cells, and `operator()(team)`.
template <class CellType>
struct PackTeam {
    using Cell = CellType;
    using Real = RealOf<Cell>;
    static constexpr int width = width_of<Real>;

    std::array<int, width> items;  ///< Spare lanes repeat the last, and so write what it writes.
    PackKind kind;                 ///< Of the longest.
    void* scratch;

    template <class Kernel>
    [[nodiscard]] SKYBID_HD auto scratch_for(const Kernel& kernel) const {
        Scratch room(scratch);
        return kernel.template carve<Cell>(room, kind);
    }
};

template <class Cell, class Kernel>
std::size_t pack_scratch_bytes(const Kernel& kernel, PackKind kind) {
    Scratch sizes;
    static_cast<void>(kernel.template carve<Cell>(sizes, kind));
    return sizes.used();
}

}  // namespace skybid
