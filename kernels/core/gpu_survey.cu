#include "kernels/core/cuda_stream.cuh"

namespace skybid {
namespace {

/// Never launched: it loads only on a GPU that this build has code for.
__global__ void probe() {}

constexpr int built_for[] = {__CUDA_ARCH_LIST__};

std::string wrong_architecture(const Gpu& gpu) {
    const std::string architecture = std::to_string(gpu.architecture);
    return "GPU " + std::to_string(gpu.index) + " is sm_" + architecture + " but this build starts at sm_" +
           std::to_string(built_for[0] / 10) + "; rebuild with CMAKE_CUDA_ARCHITECTURES=" + architecture +
           ", or use --backend cpu";
}

}  // namespace

void open_gpu(Gpu& gpu) {
    if (!gpu.problem.empty()) {
        return;
    }
    cudaFuncAttributes attributes{};
    cudaError_t status = cudaSetDevice(gpu.index);
    if (status == cudaSuccess) {
        status = cudaFuncGetAttributes(&attributes, probe);
    }
    cudaGetLastError();
    if (status == cudaErrorNoKernelImageForDevice || status == cudaErrorInvalidDeviceFunction) {
        gpu.problem = wrong_architecture(gpu);
    } else if (status != cudaSuccess) {
        gpu.problem = "GPU " + std::to_string(gpu.index) + " cannot be opened: " + cudaGetErrorString(status);
    }
}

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
        cudaGetDeviceProperties(&properties, index);  // If this fails, so does `open_gpu`, which says why.
        Gpu gpu{index, properties.name, properties.major * 10 + properties.minor, properties.totalGlobalMem, ""};
        if (gpu.architecture > 0 && gpu.architecture < built_for[0] / 10) {
            gpu.problem = wrong_architecture(gpu);
        }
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
