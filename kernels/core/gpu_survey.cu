#include "kernels/core/cuda_stream.cuh"

namespace skybid {
namespace {

/// Never launched: it loads only on a GPU that this build has code for.
__global__ void probe() {}

std::string problem_with(const Gpu& gpu) {
    cudaFuncAttributes attributes{};
    cudaError_t status = cudaSetDevice(gpu.index);
    if (status == cudaSuccess) {
        status = cudaFuncGetAttributes(&attributes, probe);
    }
    cudaGetLastError();
    const std::string which = "GPU " + std::to_string(gpu.index);
    if (status == cudaErrorNoKernelImageForDevice || status == cudaErrorInvalidDeviceFunction) {
        constexpr int built_for[] = {__CUDA_ARCH_LIST__};
        const std::string architecture = std::to_string(gpu.architecture);
        return which + " is sm_" + architecture + " but this build starts at sm_" + std::to_string(built_for[0] / 10) +
               "; rebuild with CMAKE_CUDA_ARCHITECTURES=" + architecture + ", or use --backend cpu";
    }
    return status == cudaSuccess ? "" : which + " cannot be opened: " + cudaGetErrorString(status);
}

}  // namespace

GpuSurvey survey_gpus() {
    int count = 0;
    const cudaError_t status = cudaGetDeviceCount(&count);
    if (status == cudaErrorInsufficientDriver) {
        return {{},
                "no NVIDIA driver is installed, or it is older than CUDA " + std::to_string(CUDART_VERSION / 1000) +
                    " needs"};
    }
    if (status != cudaSuccess || count == 0) {
        return {{}, cudaGetErrorString(status == cudaSuccess ? cudaErrorNoDevice : status)};
    }
    GpuSurvey survey;
    for (int index = 0; index < count; ++index) {
        cudaDeviceProp properties{};
        cudaGetDeviceProperties(&properties, index);  // If this fails, so does the probe, which says why.
        Gpu gpu{index, properties.name, properties.major * 10 + properties.minor, properties.totalGlobalMem, ""};
        gpu.problem = problem_with(gpu);
        survey.gpus.push_back(gpu);
    }
    return survey;
}

std::size_t free_gpu_bytes(int gpu) {
    const CudaStream stream(Device{gpu});
    std::size_t free = 0;
    std::size_t total = 0;
    stream.check(cudaMemGetInfo(&free, &total), "cudaMemGetInfo");
    return free;
}

}  // namespace skybid
