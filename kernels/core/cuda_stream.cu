#include <thrust/device_free.h>
#include <thrust/device_malloc.h>

#include <cstring>

#include "kernels/core/cuda_stream.cuh"
#include "kernels/core/stopwatch.hpp"

namespace skybid {
namespace {

Arena::Source device_memory() {
    return {[](std::size_t bytes) -> char* {
                try {
                    return thrust::device_malloc<char>(bytes).get();
                } catch (const std::bad_alloc&) {
                    return nullptr;
                }
            },
            [](char* slab) {
                try {
                    thrust::device_free(thrust::device_pointer_cast(slab));
                } catch (const std::exception&) {
                    // Only a GPU that has already failed, and been reported, refuses to free.
                }
            }};
}

Arena::Source pinned_memory() {
    return {[](std::size_t bytes) {
                char* slab = nullptr;
                if (cudaHostAlloc(&slab, bytes, cudaHostAllocPortable) != cudaSuccess) {
                    cudaGetLastError();  // Or the next launch would report it.
                }
                return slab;
            },
            [](char* slab) { cudaFreeHost(slab); }};
}

/// Device memory, and a pinned mirror that exists only once the host asks for it.
class CudaMemory final : public Memory {
  public:
    CudaMemory(CudaStream& stream, std::size_t bytes)
        : stream_(stream), bytes_(bytes), device_(stream.borrow<char>(bytes)) {
        stream_.check(cudaMemsetAsync(device_.get(), 0, bytes_, stream_.handle()), "cudaMemsetAsync");
    }

    void* for_kernels() override { return device_.get(); }

    void* for_host() override {
        if (!pinned_) {
            pinned_ = stream_.borrow_pinned(bytes_);
            std::memset(pinned_.get(), 0, bytes_);
        }
        return pinned_.get();
    }

    void upload(std::size_t bytes) override { stream_.copy(for_kernels(), for_host(), bytes, cudaMemcpyHostToDevice); }
    void download(std::size_t bytes) override {
        stream_.copy(for_host(), for_kernels(), bytes, cudaMemcpyDeviceToHost);
    }

  private:
    CudaStream& stream_;
    std::size_t bytes_;
    std::shared_ptr<char> device_;
    std::shared_ptr<char> pinned_;
};

}  // namespace

CudaStream::CudaStream(Device device) : Stream(device), device_arena_(device_memory()), pinned_arena_(pinned_memory()) {
    const auto attribute = [&](cudaDeviceAttr name) {
        int value = 0;
        check(cudaDeviceGetAttribute(&value, name, device.gpu), "cudaDeviceGetAttribute");
        return value;
    };
    resident_threads_ = attribute(cudaDevAttrMultiProcessorCount) * attribute(cudaDevAttrMaxThreadsPerMultiProcessor);
    check(cudaSetDevice(device.gpu), "cudaSetDevice");
    check(cudaStreamCreateWithFlags(&handle_, cudaStreamNonBlocking), "cudaStreamCreate");
}

CudaStream::~CudaStream() {
    cudaSetDevice(device().gpu);
    scratch_.reset();
    for (const cudaEvent_t mark : marks_) {
        cudaEventDestroy(mark);
    }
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

std::shared_ptr<char> CudaStream::take(Arena& arena, std::size_t bytes, const char* call) {
    check(cudaSetDevice(device().gpu), "cudaSetDevice");
    char* start = arena.take(bytes);
    if (start == nullptr) {
        wait();  // Allocations also fail when an earlier kernel has faulted, which no smaller batch would cure.
        check(cudaErrorMemoryAllocation, call);
    }
    return {start, [this, &arena, bytes](char* done) {
                // The stream orders the uses of device memory, but the host could overtake a copy.
                if (&arena == &pinned_arena_) {
                    cudaStreamSynchronize(handle_);
                }
                arena.give_back(done, bytes);
            }};
}

std::shared_ptr<Memory> CudaStream::allocate(std::size_t bytes) { return std::make_shared<CudaMemory>(*this, bytes); }

void* CudaStream::scratch(std::size_t bytes) {
    if (!scratch_ || bytes > scratch_bytes_) {
        scratch_.reset();
        scratch_ = allocate(bytes);
        scratch_bytes_ = bytes;
    }
    return scratch_->for_kernels();
}

void CudaStream::mark_time() {
    if (marks_used_ == marks_.size()) {
        cudaEvent_t mark = nullptr;
        check(cudaEventCreate(&mark), "cudaEventCreate");
        marks_.push_back(mark);
    }
    check(cudaEventRecord(marks_[marks_used_++], handle_), "cudaEventRecord");
}

void CudaStream::copy(void* to, const void* from, std::size_t bytes, cudaMemcpyKind direction) {
    if (bytes > 0) {
        const cudaStream_t stream = handle();
        mark_time();
        check(cudaMemcpyAsync(to, from, bytes, direction, stream), "cudaMemcpyAsync");
        mark_time();
    }
}

void CudaStream::wait() {
    const Stopwatch watch;
    check(cudaStreamSynchronize(handle()), "a kernel or copy");
    const double waited_s = watch.seconds();
    double copying_s = 0;
    for (; marks_used_ >= 2; marks_used_ -= 2) {
        float milliseconds = 0;
        check(cudaEventElapsedTime(&milliseconds, marks_[marks_used_ - 2], marks_[marks_used_ - 1]), "an event");
        copying_s += milliseconds / 1000;
    }
    copy_seconds += min(copying_s, waited_s);
    kernel_seconds += waited_s - min(copying_s, waited_s);
}

std::unique_ptr<Stream> open_cuda_stream(Device device) { return std::make_unique<CudaStream>(device); }

}  // namespace skybid
