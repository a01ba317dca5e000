#pragma once

#include <span>
#include <vector>

#include "kernels/core/launch.hpp"
#include "kernels/core/pack_team.hpp"

namespace skybid {

/// On the CPU, items that need more scratch run one by one, in a fraction of the room.
inline constexpr std::size_t largest_pack_lane_bytes = 4 << 20;

/// The most scratch that a thread of the CPU takes, if no item needs more than this.
inline std::size_t most_pack_bytes(std::size_t lane_bytes) {
    return max(lane_bytes, 8 * min(lane_bytes, largest_pack_lane_bytes));
}

// Defined in launch.cuh, and instantiated for each kernel by its model's .cu file.
template <class Kernel>
void launch_on_gpu_packs(Stream& stream, const SortedItems& items, const Kernel& kernel);

namespace detail {

/// Consecutive items of one family.
struct PackSpan {
    int first;
    int size;
};

/// The longest items of a family come first, and its last pack may be short.
[[nodiscard]] std::vector<PackSpan> cut_into_packs(std::span<const ValueCount> kinds, int width);

template <class Cell, class Kernel>
PackTeam<Cell> team_for(Stream& stream, const u64* keys, int size, const Kernel& kernel) {
    const PackKind kind = PackKind::of_key(keys[size - 1]);
    PackTeam<Cell> team{{}, kind, stream.scratch(pack_scratch_bytes<Cell>(kernel, kind))};
    for (int lane = 0; lane < team.width; ++lane) {
        team.items[lane] = index_of_key(keys[min(lane, size - 1)]);
    }
    return team;
}

/// Each width is compiled for one instruction set alone.
template <class Kernel>
void run_pack(Stream& stream, const u64* keys, int size, const Kernel& kernel) {
#if defined(__x86_64__) && !defined(SKYBID_SANITIZED)
    const InstructionSet instructions = stream.device().instructions;
    if (size > 1 && pack_scratch_bytes<double>(kernel, PackKind::of_key(keys[size - 1])) <= largest_pack_lane_bytes) {
        if (instructions == InstructionSet::avx512 && size > 4) {
            const auto team = team_for<Pack<8>>(stream, keys, size, kernel);
            return run_avx512([&] { kernel(team); });
        }
        if (instructions != InstructionSet::baseline) {
            const auto team = team_for<Pack<4>>(stream, keys, size, kernel);
            return run_avx2([&] { kernel(team); });
        }
    }
#endif
    for (int place = 0; place < size; ++place) {
        check_stop(stream.stop);
        kernel(team_for<double>(stream, keys + place, 1, kernel));
    }
}

/// A pack is long work, and one market may have thousands, so any thread that is free helps.
template <class Kernel>
void launch_packs_on_cpu(Stream& stream, const SortedItems& items, const Kernel& kernel) {
    const ScopeTimer timer(stream.kernel_seconds);
    const std::vector<PackSpan> packs =
        cut_into_packs(items.kinds, stream.device().instructions == InstructionSet::avx512 ? 8 : 4);
    share_among_threads(static_cast<int>(packs.size()), [&](int first, int end) {
        for (int pack = first; pack < end; ++pack) {
            check_stop(stream.stop);
            run_pack(stream, items.keys + packs[pack].first, packs[pack].size, kernel);
        }
    });
}

}  // namespace detail

/// Queues kernel(team) over sequential problems that differ in size; see `PackTeam`. On the CPU each takes a lane of
/// a vector, and on a GPU a lane of a warp.
template <class Kernel>
void launch_packs(Stream& stream, const SortedItems& items, const Kernel& kernel) {
    static_assert(std::is_trivially_copyable_v<Kernel>);
    if (items.kinds.empty()) {
        return;
    }
    if (!stream.device().is_gpu()) {
        detail::launch_packs_on_cpu(stream, items, kernel);
    } else {
#ifdef SKYBID_WITH_CUDA
        check_stop(stream.stop);
        launch_on_gpu_packs(stream, items, kernel);
#endif
    }
    if (stream.on_launch) {
        stream.on_launch(Kernel::name);
    }
}

}  // namespace skybid
