#pragma once

#include <nvtx3/nvToolsExt.h>

#include "kernels/core/cuda_stream.cuh"
#include "kernels/core/warp_team.cuh"

namespace skybid {
namespace detail {

inline constexpr int threads_per_block = WarpTeam::lanes * WarpTeam::teams_per_block;

enum class ScratchIn { shared_memory, global_memory };

/// The blocks that ptxas must fit on a multiprocessor. Eight are half of what sm_80 and sm_90 can hold, and leave a
/// thread 64 registers. A kernel that would then spill is `register_hungry`.
template <class Kernel>
inline constexpr int resident_blocks = requires {
    requires Kernel::register_hungry;
}
? 1 : 8;

/// Each team takes every so-manieth item. Knowing where its scratch lies halves the width of every address in it.
template <class Kernel, ScratchIn Where>
__global__ void __launch_bounds__(threads_per_block, resident_blocks<Kernel>)
    run_teams(int items, const __grid_constant__ Kernel kernel, char* global_scratch, std::size_t team_bytes) {
    extern __shared__ __align__(Scratch::alignment) char shared_scratch[];
    if constexpr (requires { kernel.lookup(); }) {
        WarpTeam::load_lookup(kernel);
    }
    const int in_block = static_cast<int>(threadIdx.x) / WarpTeam::lanes;
    const int in_grid = static_cast<int>(blockIdx.x) * WarpTeam::teams_per_block + in_block;
    WarpTeam team(Where == ScratchIn::global_memory ? global_scratch + in_grid * team_bytes
                                                    : shared_scratch + in_block * team_bytes);
    for (int item = in_grid; item < items; item += static_cast<int>(gridDim.x) * WarpTeam::teams_per_block) {
        kernel(team, item);
    }
}

}  // namespace detail

template <class Kernel>
void launch_on_gpu(Stream& stream, int items, const Kernel& kernel) {
    // The team's own storage takes part of the 48 KiB that every architecture grants a block.
    constexpr std::size_t shared_limit = 32 << 10;
    constexpr std::size_t global_limit = 256 << 20;
    auto& cuda = static_cast<CudaStream&>(stream);
    const std::size_t team_bytes = scratch_bytes(kernel);
    const std::size_t block_bytes = team_bytes * WarpTeam::teams_per_block;
    std::size_t blocks = divide_up(items, WarpTeam::teams_per_block);
    char* global_scratch = nullptr;
    // Such a kernel is spared a version that would hardly ever run.
    constexpr bool never_shared = requires { requires Kernel::scratch_is_large; };
    if (never_shared || block_bytes > shared_limit) {
        blocks = clamp<std::size_t>(global_limit / block_bytes, 1, blocks);
        global_scratch = static_cast<char*>(
            cuda.scratch(items < WarpTeam::teams_per_block ? items * team_bytes : blocks * block_bytes));
    }
    nvtxRangePushA(Kernel::name);
    constexpr auto usual = never_shared ? detail::ScratchIn::global_memory : detail::ScratchIn::shared_memory;
    auto entry = detail::run_teams<Kernel, usual>;
    if constexpr (HasScratch<Kernel>) {
        if (global_scratch != nullptr) {
            entry = detail::run_teams<Kernel, detail::ScratchIn::global_memory>;
        }
    }
    entry<<<blocks, detail::threads_per_block, global_scratch != nullptr ? 0 : block_bytes, cuda.handle()>>>(
        items, kernel, global_scratch, team_bytes);
    nvtxRangePop();
    cuda.check(cudaGetLastError(), Kernel::name);
#ifndef NDEBUG
    cuda.check(cudaStreamSynchronize(cuda.handle()), Kernel::name);
#endif
}

}  // namespace skybid
