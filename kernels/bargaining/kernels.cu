#include "kernels/bargaining/draw.hpp"
#include "kernels/bargaining/run.hpp"
#include "kernels/core/launch.cuh"

namespace skybid {

template void launch_on_gpu(Stream&, int, const bargaining::DrawPlayers&);
template void launch_on_gpu(Stream&, int, const bargaining::DrawTasks&);
template void launch_on_gpu(Stream&, int, const bargaining::PrepareTasks&);
template void launch_on_gpu(Stream&, int, const bargaining::RunTrials&);
template void launch_on_gpu_lanes(Stream&, int, const bargaining::ScoreTrials&);

}  // namespace skybid
