#pragma once

#include <type_traits>

#include "kernels/core/cpu_team.hpp"
#include "kernels/core/stopwatch.hpp"
#include "kernels/core/stream.hpp"
#include "kernels/core/vectorised.hpp"

namespace skybid {

/// Defined in launch.cuh, and instantiated for each kernel by its model's .cu file.
template <class Kernel>
void launch_on_gpu(Stream& stream, int items, const Kernel& kernel);

/// For a kernel that has parts which only the host can run.
template <class Kernel>
void launch_on_cpu(Stream& stream, int items, const Kernel& kernel) {
    const ScopeTimer timer(stream.kernel_seconds);
    void* scratch = stream.scratch(scratch_bytes(kernel));
    vectorised(stream.device().instructions, [&] {
        const Kernel own = kernel;  // So that none of its stores can alias its fields.
        CpuTeam team(scratch);
        for (int item = 0; item < items; ++item) {
            own(team, item);
        }
    });
}

/// Queues kernel(team, item) for every item, each on a team of its own. An item is usually one community.
template <class Kernel>
void launch(Stream& stream, int items, const Kernel& kernel) {
    static_assert(std::is_trivially_copyable_v<Kernel>);
    if (items == 0) {
        return;
    }
    if (!stream.device().is_gpu()) {
        launch_on_cpu(stream, items, kernel);
    } else {
#ifdef SKYBID_WITH_CUDA
        launch_on_gpu(stream, items, kernel);
#endif
    }
    if (stream.on_launch) {
        stream.on_launch(Kernel::name);
    }
}

/// Calls launch_slice(first, count) over all items, in slices of about a tenth of a second, so that a caller can be
/// stopped between them. `item_cost` is in simple operations on one lane.
template <class LaunchSlice>
void launch_in_slices(const Stream& stream, int items, double item_cost, LaunchSlice launch_slice) {
    const double budget = stream.device().is_gpu() ? 5e10 : 5e8;
    const int slice = static_cast<int>(clamp(budget / max(item_cost, 1.0), 1.0, 1e9));
    for (int first = 0; first < items; first += min(slice, items - first)) {
        launch_slice(first, min(slice, items - first));
    }
}

}  // namespace skybid
