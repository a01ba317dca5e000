#include "kernels/core/launch.cuh"
#include "kernels/statistics/blocks.hpp"
#include "kernels/statistics/buckets.hpp"
#include "kernels/statistics/rows.hpp"

namespace skybid {

template void launch_on_gpu(Stream&, int, const ClearRows&);
template void launch_on_gpu(Stream&, int, const PatchRows&);
template void launch_on_gpu(Stream&, int, const CompareSchemes&);
template void launch_on_gpu(Stream&, int, const SumBlocks&);
template void launch_on_gpu(Stream&, int, const buckets::FindBuckets&);

}  // namespace skybid
