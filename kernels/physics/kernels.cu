#include "kernels/core/launch.cuh"
#include "kernels/physics/links.hpp"

namespace skybid {

template void launch_on_gpu(Stream&, int, const DrawLinks&);

}  // namespace skybid
