#pragma once

#include <nvtx3/nvToolsExt.h>
#include <thrust/execution_policy.h>
#include <thrust/tabulate.h>

#include "kernels/core/cuda_stream.cuh"
#include "kernels/core/pack_team.hpp"
#include "kernels/core/warp_team.cuh"

namespace skybid {
namespace detail {

inline constexpr int threads_per_block = WarpTeam::lanes * WarpTeam::teams_per_block;

enum class ScratchIn { shared_memory, global_memory };

/// The blocks that ptxas must fit on a multiprocessor. Eight are half of what sm_80 and sm_90 can hold, and leave a
/// thread 64 registers. A kernel that would then spill names fewer.
template <class Kernel>
constexpr int resident_blocks() {
    if constexpr (requires { Kernel::resident_blocks; }) {
        return Kernel::resident_blocks;
    } else {
        return 8;
    }
}

/// Each team takes every so-manieth item. Knowing where its scratch lies halves the width of every address in it.
template <class Kernel, ScratchIn Where>
__global__ void __launch_bounds__(threads_per_block, resident_blocks<Kernel>())
    run_teams(int items, const __grid_constant__ Kernel kernel, int teams, char* global_scratch,
              std::size_t team_bytes) {
    extern __shared__ __align__(Scratch::alignment) char shared_scratch[];
    if constexpr (requires { kernel.lookup(); }) {
        WarpTeam::load_lookup(kernel);
    }
    const int in_block = static_cast<int>(threadIdx.x) / WarpTeam::lanes;
    const int in_grid = static_cast<int>(blockIdx.x) * WarpTeam::teams_per_block + in_block;
    WarpTeam team(Where == ScratchIn::global_memory ? global_scratch + in_grid * team_bytes
                                                    : shared_scratch + in_block * team_bytes);
    for (int item = in_grid < teams ? in_grid : items; item < items; item += teams) {
        kernel(team, item);
    }
}

/// Likewise for teams of one lane, which take the items in the order of these keys, if there are any.
template <class Kernel>
__global__ void __launch_bounds__(threads_per_block, resident_blocks<Kernel>())
    run_lanes(int items, const __grid_constant__ Kernel kernel, int teams, char* scratch, std::size_t team_bytes,
              const u64* order) {
    const int in_grid = static_cast<int>(blockIdx.x * threads_per_block + threadIdx.x);
    LaneTeam team(scratch + in_grid * team_bytes);
    for (int place = in_grid < teams ? in_grid : items; place < items; place += teams) {
        kernel(team, order == nullptr ? place : index_of_key(order[place]));
    }
}

/// Likewise for a pack kernel. The lanes of a warp interleave their scratch.
template <class Kernel>
__global__ void __launch_bounds__(threads_per_block, resident_blocks<Kernel>())
    run_pack_lanes(int items, const __grid_constant__ Kernel kernel, int teams, char* scratch, std::size_t warp_bytes,
                   const u64* keys) {
    const int in_grid = static_cast<int>(blockIdx.x * threads_per_block + threadIdx.x);
    char* own = scratch + in_grid / Interleaved::lanes * warp_bytes + in_grid % Interleaved::lanes * sizeof(double);
    for (int place = in_grid < teams ? in_grid : items; place < items; place += teams) {
        kernel(PackTeam<Interleaved>{{index_of_key(keys[place])}, PackKind::of_key(keys[place]), own});
    }
}

template <class Kernel>
struct KeyOfItem {
    Kernel kernel;

    __device__ u64 operator()(int item) const { return u64{kernel.kind_of(item)} << 32U | static_cast<u32>(item); }
};

template <class Kernel>
struct ItemHasWork {
    Kernel kernel;

    __device__ bool operator()(int item) const { return kernel.has_work(item); }
};

template <class T, class Function>
std::shared_ptr<T> tabulated(CudaStream& cuda, int count, const Function& function) {
    const std::shared_ptr<T> values = cuda.borrow<T>(count);
    thrust::tabulate(thrust::cuda::par_nosync.on(cuda.handle()), values.get(), values.get() + count, function);
    return values;
}

template <class Kernel>
std::shared_ptr<u64> order_of_items(CudaStream& cuda, int items, const Kernel& kernel) {
    if constexpr (requires { kernel.kind_of(0); }) {
        return cuda.radix_sorted(tabulated<u64>(cuda, items, KeyOfItem<Kernel>{kernel}).get(), items, 32, 48);
    } else if constexpr (requires { kernel.has_work(0); }) {
        return cuda.flagged_first(tabulated<bool>(cuda, items, ItemHasWork<Kernel>{kernel}).get(), items);
    } else {
        return nullptr;
    }
}

/// How many teams get scratch in global memory: no more than can run at once, nor than fit.
inline int teams_with_scratch(const CudaStream& cuda, int items, int team_lanes, std::size_t team_bytes) {
    if (team_bytes == 0) {
        return items;
    }
    return static_cast<int>(
        clamp<std::size_t>(cuda.scratch_limit / team_bytes, 1, min(items, cuda.resident_threads() / team_lanes)));
}

template <class... Parameters, class... Arguments>
void queue(CudaStream& cuda, const char* name, void (*entry)(Parameters...), int blocks, std::size_t shared_bytes,
           const Arguments&... arguments) {
    nvtxRangePushA(name);
    entry<<<blocks, threads_per_block, shared_bytes, cuda.handle()>>>(arguments...);
    nvtxRangePop();
    cuda.check(cudaGetLastError(), name);
#ifdef SKYBID_WAITS_FOR_LAUNCHES
    cuda.check(cudaStreamSynchronize(cuda.handle()), name);
#endif
}

}  // namespace detail

template <class Kernel>
void launch_on_gpu(Stream& stream, int items, const Kernel& kernel) {
    using detail::ScratchIn;
    // The team's own storage takes part of the 48 KiB that every architecture grants a block.
    constexpr std::size_t shared_limit = 32 << 10;
    auto& cuda = static_cast<CudaStream&>(stream);
    const std::size_t team_bytes = scratch_bytes(kernel);
    const std::size_t block_bytes = team_bytes * WarpTeam::teams_per_block;
    const auto blocks_for = [](int teams) { return divide_up(teams, WarpTeam::teams_per_block); };
    // Such a kernel is spared a version that would hardly ever run.
    if constexpr (!requires { requires Kernel::scratch_is_large; }) {
        if (block_bytes <= shared_limit) {
            return detail::queue(cuda, Kernel::name, detail::run_teams<Kernel, ScratchIn::shared_memory>,
                                 blocks_for(items), block_bytes, items, kernel, items, nullptr, team_bytes);
        }
    }
    if constexpr (HasScratch<Kernel>) {
        const int teams = detail::teams_with_scratch(cuda, items, WarpTeam::lanes, team_bytes);
        detail::queue(cuda, Kernel::name, detail::run_teams<Kernel, ScratchIn::global_memory>, blocks_for(teams), 0,
                      items, kernel, teams, static_cast<char*>(cuda.scratch(teams * team_bytes)), team_bytes);
    }
}

template <class Kernel>
void launch_on_gpu_lanes(Stream& stream, int items, const Kernel& kernel) {
    auto& cuda = static_cast<CudaStream&>(stream);
    const std::size_t team_bytes = scratch_bytes(kernel);
    const int teams = detail::teams_with_scratch(cuda, items, 1, team_bytes);
    const std::shared_ptr<u64> order = detail::order_of_items(cuda, items, kernel);
    detail::queue(cuda, Kernel::name, detail::run_lanes<Kernel>, divide_up(teams, detail::threads_per_block), 0, items,
                  kernel, teams, static_cast<char*>(cuda.scratch(teams * team_bytes)), team_bytes, order.get());
}

template <class Kernel>
void launch_on_gpu_packs(Stream& stream, const SortedItems& items, const Kernel& kernel) {
    auto& cuda = static_cast<CudaStream&>(stream);
    std::size_t warp_bytes = 0;
    for (const ValueCount& kind : items.kinds) {
        warp_bytes = max(warp_bytes, pack_scratch_bytes<Interleaved>(kernel, PackKind(kind.value)));
    }
    const int warps =
        detail::teams_with_scratch(cuda, divide_up(items.count(), Interleaved::lanes), Interleaved::lanes, warp_bytes);
    detail::queue(cuda, Kernel::name, detail::run_pack_lanes<Kernel>, divide_up(warps, WarpTeam::teams_per_block), 0,
                  items.count(), kernel, warps * Interleaved::lanes,
                  static_cast<char*>(cuda.scratch(warps * warp_bytes)), warp_bytes, items.keys);
}

}  // namespace skybid
