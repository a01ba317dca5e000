#include "kernels/core/launch.cuh"
#include "kernels/procurement/clear.hpp"
#include "kernels/procurement/draw.hpp"

namespace skybid {

template void launch_on_gpu(Stream&, int, const procurement::DrawMarkets&);
template void launch_on_gpu(Stream&, int, const procurement::BuildCatalogue<1>&);
template void launch_on_gpu(Stream&, int, const procurement::BuildCatalogue<2>&);
template void launch_on_gpu(Stream&, int, const procurement::BuildCatalogue<4>&);
template void launch_on_gpu(Stream&, int, const procurement::BuildCatalogue<16>&);
template void launch_on_gpu_lanes(Stream&, int, const procurement::MakeOffers<1>&);
template void launch_on_gpu_lanes(Stream&, int, const procurement::MakeOffers<2>&);
template void launch_on_gpu_lanes(Stream&, int, const procurement::MakeOffers<4>&);
template void launch_on_gpu_lanes(Stream&, int, const procurement::MakeOffers<16>&);
template void launch_on_gpu(Stream&, int, const procurement::StartFleets&);
template void launch_on_gpu_lanes(Stream&, int, const procurement::ClearSlot&);

}  // namespace skybid
