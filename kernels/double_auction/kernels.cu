#include "kernels/core/launch.cuh"
#include "kernels/double_auction/clear.hpp"
#include "kernels/double_auction/draw.hpp"
#include "kernels/double_auction/satisfaction.hpp"
#include "kernels/double_auction/sorting.hpp"

namespace skybid {

template void launch_on_gpu(Stream&, int, const double_auction::DrawMarkets&);
template void launch_on_gpu(Stream&, int, const double_auction::ChannelGains&);
template void launch_on_gpu(Stream&, int, const double_auction::DrawnGains&);
template void launch_on_gpu(Stream&, int, const double_auction::Satisfaction&);
template void launch_on_gpu(Stream&, int, const double_auction::InflateBids&);
template void launch_on_gpu(Stream&, int, const double_auction::SortAsks&);
template void launch_on_gpu(Stream&, int, const double_auction::RankBids&);
template void launch_on_gpu(Stream&, int, const double_auction::AskKeys&);
template void launch_on_gpu(Stream&, int, const double_auction::BidKeys&);
template void launch_on_gpu(Stream&, int, const double_auction::KeysToOrder&);
template void launch_on_gpu(Stream&, int, const double_auction::ClearMarkets&);
template void launch_on_gpu_lanes(Stream&, int, const double_auction::ClearMarkets&);

}  // namespace skybid
