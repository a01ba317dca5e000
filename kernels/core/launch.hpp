#pragma once

#include <type_traits>

#include "kernels/core/cpu_team.hpp"
#include "kernels/core/stopwatch.hpp"
#include "kernels/core/stream.hpp"
#include "kernels/core/vectorised.hpp"

namespace skybid {

// Defined in launch.cuh, and instantiated for each kernel by its model's .cu file.
template <class Kernel>
void launch_on_gpu(Stream& stream, int items, const Kernel& kernel);

template <class Kernel>
void launch_on_gpu_lanes(Stream& stream, int items, const Kernel& kernel);

template <class Kernel>
void launch_on_cpu(Stream& stream, int items, const Kernel& kernel) {
    const ScopeTimer timer(stream.kernel_seconds);
    stream.share_out(items, [&](int first, int end) {
        void* scratch = stream.scratch(scratch_bytes(kernel));
        vectorised(stream.device().instructions, [&] {
            const Kernel own = kernel;  // So that none of its stores can alias its fields.
            CpuTeam team(scratch);
            for (int item = first; item < end; ++item) {
                check_stop(stream.stop);
                own(team, item);
            }
        });
    });
}

/// What takes an item on a GPU. Lanes suit short sequential problems. Those of a warp run in step, so a kernel may have
/// its items put in order: by `u16 kind_of(item)`, or with those first for which `has_work(item)`.
enum class Teams { warps, lanes };

/// Queues kernel(team, item) for every item, each on a team of its own. An item is usually one community.
template <Teams OnGpu = Teams::warps, class Kernel>
void launch(Stream& stream, int items, const Kernel& kernel) {
    static_assert(std::is_trivially_copyable_v<Kernel>);
    if (items == 0) {
        return;
    }
    if (!stream.device().is_gpu()) {
        launch_on_cpu(stream, items, kernel);
    } else {
#ifdef SKYBID_WITH_CUDA
        check_stop(stream.stop);
        if constexpr (OnGpu == Teams::warps) {
            launch_on_gpu(stream, items, kernel);
        } else {
            launch_on_gpu_lanes(stream, items, kernel);
        }
#endif
    }
    if (stream.on_launch) {
        stream.on_launch(Kernel::name);
    }
}

namespace detail {

template <class LaunchPart>
void launch_in_parts(Stream& stream, int count, double most_in_part, LaunchPart launch_part) {
    const int part = static_cast<int>(clamp(most_in_part, 1.0, 1e9));
    for (int first = 0; first < count; first += min(part, count - first)) {
        if (first > 0) {
            stream.wait();  // What is already queued on a GPU could not be called back.
        }
        launch_part(first, min(part, count - first));
    }
}

}  // namespace detail

// These two cut long work into launches of about a tenth of a second, between which a stream can be stopped. A cost is
// in simple operations on one lane.

/// What one team does in one launch, at most.
inline constexpr double stage_budget = 5e7;

/// Calls launch_slice(first, count) over items that teams take side by side.
template <class LaunchSlice>
void launch_in_slices(Stream& stream, int items, double item_cost, LaunchSlice launch_slice) {
    const double budget = stream.device().is_gpu() ? 5e10 : 5e8;
    detail::launch_in_parts(stream, items, budget / max(item_cost, 1.0), launch_slice);
}

/// Calls launch_stage(first, count) over steps that each team takes in turn, such as generations or slots.
template <class LaunchStage>
void launch_in_stages(Stream& stream, int steps, double step_cost, LaunchStage launch_stage) {
    detail::launch_in_parts(stream, steps, stage_budget / max(step_cost, 1.0), launch_stage);
}

}  // namespace skybid
