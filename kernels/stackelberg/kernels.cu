#include "kernels/core/launch.cuh"
#include "kernels/stackelberg/clear.hpp"
#include "kernels/stackelberg/clustering.hpp"
#include "kernels/stackelberg/demand.hpp"
#include "kernels/stackelberg/draw.hpp"
#include "kernels/stackelberg/exact.hpp"
#include "kernels/stackelberg/genetic.hpp"

namespace skybid {

#if defined(__CUDA_ARCH__) && __CUDA_ARCH__ < 800
// Before sm_80, the search spills with 64 registers.
template <>
constexpr int detail::resident_blocks<stackelberg::GeneticPricing>() {
    return 7;
}
#endif

template void launch_on_gpu(Stream&, int, const stackelberg::DrawMarkets&);
template void launch_on_gpu(Stream&, int, const stackelberg::LabelUsers&);
template void launch_on_gpu(Stream&, int, const stackelberg::GroupUsers&);
template void launch_on_gpu(Stream&, int, const stackelberg::FindNeeds&);
template void launch_on_gpu(Stream&, int, const stackelberg::GeneticPricing&);
template void launch_on_gpu(Stream&, int, const stackelberg::ExactPricing&);
template void launch_on_gpu(Stream&, int, const stackelberg::FindDemand&);
template void launch_on_gpu(Stream&, int, const stackelberg::ClearMarkets&);

}  // namespace skybid
