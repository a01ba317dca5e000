#pragma once

#include <cuda_runtime.h>

#include "kernels/core/stream.hpp"

namespace skybid {

class CudaStream final : public Stream {
  public:
    explicit CudaStream(Device device);
    ~CudaStream() override;
    CudaStream(const CudaStream&) = delete;
    CudaStream& operator=(const CudaStream&) = delete;

    std::shared_ptr<Memory> allocate(std::size_t bytes) override;
    void* scratch(std::size_t bytes) override;
    void sort_segments(u64* keys, int length, int count) override;
    void wait() override;

    /// Also makes the stream's GPU the calling thread's current one.
    [[nodiscard]] cudaStream_t handle() const;

    /// Throws with the GPU, the call and the cause.
    void check(cudaError_t status, const char* call) const;

  private:
    cudaStream_t handle_ = nullptr;
    std::shared_ptr<Memory> scratch_;
    std::size_t scratch_bytes_ = 0;
};

}  // namespace skybid
