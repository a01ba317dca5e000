#include <thrust/copy.h>
#include <thrust/device_free.h>
#include <thrust/device_malloc.h>
#include <thrust/execution_policy.h>
#include <thrust/sequence.h>

#include <cstring>
#include <cub/device/device_segmented_sort.cuh>

#include "kernels/core/cuda_stream.cuh"
#include "kernels/core/scratch.hpp"
#include "kernels/core/stopwatch.hpp"

namespace skybid {
namespace {

/// Device memory from Thrust, and a pinned mirror that exists only once the host asks for it.
class CudaMemory final : public Memory {
  public:
    CudaMemory(CudaStream& stream, std::size_t bytes) : stream_(stream), bytes_(max<std::size_t>(bytes, 1)) {
        const cudaStream_t handle = stream_.handle();
        try {
            device_ = thrust::device_malloc<char>(bytes_);
        } catch (const std::bad_alloc&) {
            // Thrust says the same when an earlier kernel has faulted, which no smaller batch would cure.
            stream_.wait();
            stream_.check(cudaErrorMemoryAllocation, "cudaMalloc");
        }
        stream_.check(cudaMemsetAsync(device_.get(), 0, bytes_, handle), "cudaMemsetAsync");
    }

    ~CudaMemory() override {
        cudaSetDevice(stream_.device().gpu);
        cudaFreeHost(pinned_);
        try {
            thrust::device_free(device_);
        } catch (const std::exception&) {
            // Only a GPU that has already failed, and been reported, refuses to free.
        }
    }

    CudaMemory(const CudaMemory&) = delete;
    CudaMemory& operator=(const CudaMemory&) = delete;

    void* for_kernels() override { return device_.get(); }

    void* for_host() override {
        if (pinned_ == nullptr) {
            stream_.check(cudaHostAlloc(&pinned_, bytes_, cudaHostAllocPortable), "cudaHostAlloc");
            std::memset(pinned_, 0, bytes_);
        }
        return pinned_;
    }

    void upload(std::size_t bytes) override { copy(for_kernels(), for_host(), bytes, cudaMemcpyHostToDevice); }
    void download(std::size_t bytes) override { copy(for_host(), for_kernels(), bytes, cudaMemcpyDeviceToHost); }

  private:
    void copy(void* to, const void* from, std::size_t bytes, cudaMemcpyKind direction) {
        if (bytes == 0) {
            return;
        }
        if (stream_.time_copies) {
            stream_.wait();
        }
        const ScopeTimer timer(stream_.copy_seconds);
        stream_.check(cudaMemcpyAsync(to, from, bytes, direction, stream_.handle()), "cudaMemcpyAsync");
        if (stream_.time_copies) {
            stream_.check(cudaStreamSynchronize(stream_.handle()), "a copy");
        }
    }

    CudaStream& stream_;
    std::size_t bytes_;
    thrust::device_ptr<char> device_;
    void* pinned_ = nullptr;
};

}  // namespace

CudaStream::CudaStream(Device device) : Stream(device) {
    check(cudaSetDevice(device.gpu), "cudaSetDevice");
    check(cudaStreamCreateWithFlags(&handle_, cudaStreamNonBlocking), "cudaStreamCreate");
}

CudaStream::~CudaStream() {
    scratch_.reset();
    cudaStreamDestroy(handle_);
}

cudaStream_t CudaStream::handle() const {
    check(cudaSetDevice(device().gpu), "cudaSetDevice");
    return handle_;
}

void CudaStream::check(cudaError_t status, const char* call) const {
    if (status == cudaSuccess) {
        return;
    }
    const std::string message =
        "GPU " + std::to_string(device().gpu) + " failed in " + call + ": " + cudaGetErrorString(status);
    if (status == cudaErrorMemoryAllocation) {
        cudaGetLastError();  // Or the next launch would report it again.
        throw OutOfGpuMemory(message + "; free some of its memory, or use --backend cpu");
    }
    throw std::runtime_error(message);
}

std::shared_ptr<Memory> CudaStream::allocate(std::size_t bytes) { return std::make_shared<CudaMemory>(*this, bytes); }

void* CudaStream::scratch(std::size_t bytes) {
    if (!scratch_ || bytes > scratch_bytes_) {
        wait();
        scratch_.reset();
        scratch_ = allocate(bytes);
        scratch_bytes_ = bytes;
    }
    return scratch_->for_kernels();
}

void CudaStream::sort_segments(u64* keys, int length, int count) {
    const i64 total = static_cast<i64>(length) * count;
    if (total == 0) {
        return;
    }
    u64* sorted = nullptr;
    i64* offsets = nullptr;
    std::size_t cub_bytes = 0;
    const auto sort = [&](void* cub_memory) {
        check(cub::DeviceSegmentedSort::SortKeys(cub_memory, cub_bytes, keys, sorted, total, count, offsets,
                                                 offsets == nullptr ? nullptr : offsets + 1, handle()),
              "cub::DeviceSegmentedSort");
    };
    const auto carve = [&](Scratch& room) {
        sorted = room.take<u64>(total);
        offsets = room.take<i64>(count + 1);
        return room.take<char>(static_cast<i64>(cub_bytes));
    };
    sort(nullptr);
    Scratch sizes;
    carve(sizes);
    Scratch room(scratch(sizes.used()));
    void* cub_memory = carve(room);

    const auto on_stream = thrust::cuda::par_nosync.on(handle());
    thrust::sequence(on_stream, offsets, offsets + count + 1, i64{0}, i64{length});
    sort(cub_memory);
    thrust::copy(on_stream, sorted, sorted + total, keys);
}

void CudaStream::wait() {
    const ScopeTimer timer(kernel_seconds);
    check(cudaStreamSynchronize(handle()), "a kernel or copy");
}

std::unique_ptr<Stream> open_cuda_stream(Device device) { return std::make_unique<CudaStream>(device); }

}  // namespace skybid
