#include "kernels/core/launch.cuh"
#include "kernels/stackelberg/clear.hpp"
#include "kernels/stackelberg/clustering.hpp"
#include "kernels/stackelberg/demand.hpp"
#include "kernels/stackelberg/draw.hpp"
#include "kernels/stackelberg/exact.hpp"
#include "kernels/stackelberg/genetic.hpp"

namespace skybid {

template void launch_on_gpu(Stream&, int, const stackelberg::DrawMarkets&);
template void launch_on_gpu(Stream&, int, const stackelberg::LabelUsers&);
template void launch_on_gpu(Stream&, int, const stackelberg::GroupUsers&);
template void launch_on_gpu(Stream&, int, const stackelberg::FindNeeds&);
template void launch_on_gpu(Stream&, int, const stackelberg::GeneticPricing&);
template void launch_on_gpu(Stream&, int, const stackelberg::ExactPricing&);
template void launch_on_gpu(Stream&, int, const stackelberg::FindDemand&);
template void launch_on_gpu(Stream&, int, const stackelberg::ClearMarkets&);

}  // namespace skybid
