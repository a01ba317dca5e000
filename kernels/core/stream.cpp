#include "kernels/core/stream.hpp"

#include <hwy/contrib/sort/vqsort.h>

#include <array>
#include <vector>

#include "kernels/core/stopwatch.hpp"

namespace skybid {

std::unique_ptr<Stream> open_cuda_stream(Device device);

namespace {

struct alignas(64) CacheLine {
    std::array<std::byte, 64> bytes;
};

std::size_t lines_for(std::size_t bytes) { return bytes / sizeof(CacheLine) + 1; }

class CpuMemory final : public Memory {
  public:
    explicit CpuMemory(std::size_t bytes) : lines_(lines_for(bytes)) {}
    void* for_kernels() override { return lines_.data(); }
    void* for_host() override { return lines_.data(); }

  private:
    std::vector<CacheLine> lines_;
};

class CpuStream final : public Stream {
  public:
    using Stream::Stream;

    std::shared_ptr<Memory> allocate(std::size_t bytes) override { return std::make_shared<CpuMemory>(bytes); }

    void* scratch(std::size_t bytes) override {
        scratch_.resize(max(scratch_.size(), lines_for(bytes)));
        return scratch_.data();
    }

    void sort_segments(u64* keys, int length, int count) override {
        const ScopeTimer timer(kernel_seconds);
        for (int segment = 0; segment < count; ++segment) {
            check_stop(stop);
            sorter_(row(keys, segment, length), static_cast<std::size_t>(length), hwy::SortAscending());
        }
    }

  private:
    std::vector<CacheLine> scratch_;
    hwy::Sorter sorter_;
};

std::unique_ptr<Stream> make_stream(Device device) {
#ifdef SKYBID_WITH_CUDA
    if (device.is_gpu()) {
        return open_cuda_stream(device);
    }
#endif
    SKYBID_EXPECT(!device.is_gpu());
    return std::make_unique<CpuStream>(device);
}

}  // namespace

std::unique_ptr<Stream> open_stream(Device device, const StopFlag* stop) {
    std::unique_ptr<Stream> stream = make_stream(device);
    stream->stop = stop;
    return stream;
}

}  // namespace skybid
