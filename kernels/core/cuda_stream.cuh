#pragma once

#include <cuda_runtime.h>

#include "kernels/core/arena.hpp"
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
    std::vector<ValueCount> count_values(const ValueLists& lists) override;
    void wait() override;

    /// Memory that is not zeroed. It may be dropped as soon as its last use is queued.
    template <class T>
    [[nodiscard]] std::shared_ptr<T> borrow(std::size_t count) {
        return std::reinterpret_pointer_cast<T>(take(device_arena_, count * sizeof(T), "cudaMalloc"));
    }
    [[nodiscard]] std::shared_ptr<char> borrow_pinned(std::size_t bytes) {
        return take(pinned_arena_, bytes, "cudaHostAlloc");
    }

    void copy(void* to, const void* from, std::size_t bytes, cudaMemcpyKind direction);

    /// A stable sort by the bits from `first_bit` up to `end_bit`.
    [[nodiscard]] std::shared_ptr<u64> radix_sorted(const u64* keys, int count, int first_bit, int end_bit);

    /// The numbers from 0 to `count` - 1: first, in order, those whose flag is set.
    [[nodiscard]] std::shared_ptr<u64> flagged_first(const bool* flags, int count);

    /// Also makes the stream's GPU the calling thread's current one.
    [[nodiscard]] cudaStream_t handle() const;

    /// The most threads that the GPU holds at once.
    [[nodiscard]] int resident_threads() const { return resident_threads_; }

    /// Throws with the GPU, the call and the cause.
    void check(cudaError_t status, const char* call) const;

  private:
    [[nodiscard]] std::shared_ptr<char> take(Arena& arena, std::size_t bytes, const char* call);
    void mark_time();

    /// Calls run(memory, bytes) as CUB wants it: once to learn the bytes, and once with them.
    template <class Run>
    void run_cub(const char* call, Run run);

    cudaStream_t handle_ = nullptr;
    int resident_threads_ = 0;
    Arena device_arena_;
    Arena pinned_arena_;
    std::shared_ptr<Memory> scratch_;
    std::size_t scratch_bytes_ = 0;
    std::vector<cudaEvent_t> marks_;  ///< Before and after each copy since the last `wait`.
    std::size_t marks_used_ = 0;
};

}  // namespace skybid
