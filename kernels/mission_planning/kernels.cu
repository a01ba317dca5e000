#include "kernels/core/launch.cuh"
#include "kernels/mission_planning/clear.hpp"
#include "kernels/mission_planning/draw.hpp"
#include "kernels/mission_planning/steer.hpp"

namespace skybid {

template void launch_on_gpu(Stream&, int, const mission_planning::DrawFleets&);
template void launch_on_gpu_lanes(Stream&, int, const mission_planning::SteerSearches&);
template void launch_on_gpu_packs(Stream&, const SortedItems&, const mission_planning::SolveSchedules&);
template void launch_on_gpu_packs(Stream&, const SortedItems&, const mission_planning::ProposePaths&);
template void launch_on_gpu_lanes(Stream&, int, const mission_planning::MatchFleets&);

}  // namespace skybid
