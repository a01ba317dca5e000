#include "kernels/core/stream.hpp"

#include <hwy/contrib/sort/vqsort.h>
#include <tbb/enumerable_thread_specific.h>
#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include <array>
#include <cstdlib>
#include <mutex>

#include "kernels/core/stopwatch.hpp"

namespace skybid {

std::unique_ptr<Stream> open_cuda_stream(Device device);

namespace {

struct alignas(64) CacheLine {
    std::array<std::byte, 64> bytes;
};

std::size_t lines_for(std::size_t bytes) { return bytes / sizeof(CacheLine) + 1; }

/// From calloc, which leaves the pages of a large block unmapped until they are used.
class CpuMemory final : public Memory {
  public:
    explicit CpuMemory(std::size_t bytes) : block_(std::calloc(lines_for(bytes) + 1, sizeof(CacheLine)), std::free) {
        if (!block_) {
            throw std::bad_alloc();
        }
        std::size_t room = bytes + sizeof(CacheLine);
        start_ = block_.get();
        std::align(alignof(CacheLine), bytes, start_, room);
    }

    void* for_kernels() override { return start_; }
    void* for_host() override { return start_; }

  private:
    std::unique_ptr<void, void (*)(void*)> block_;
    void* start_ = nullptr;
};

class CpuStream final : public Stream {
  public:
    CpuStream(Device device, Threads threads) : Stream(device), threads_(threads) {}

    std::shared_ptr<Memory> allocate(std::size_t bytes) override { return std::make_shared<CpuMemory>(bytes); }

    void* scratch(std::size_t bytes) override {
        std::vector<CacheLine>& lines = scratch_.local();
        lines.resize(max(lines.size(), lines_for(bytes)));
        return lines.data();
    }

    void sort_segments(u64* keys, int length, int count) override {
        const ScopeTimer timer(kernel_seconds);
        sort_each(keys, length, length, count);
    }

    std::vector<ValueCount> count_values(const ValueLists& lists) override {
        const ScopeTimer timer(kernel_seconds);
        sort_each(lists.values, lists.length, lists.stride, lists.count);
        std::vector<ValueCount> counts;
        std::vector<ValueCount> runs(lists.length);
        for (int list = 0; list < lists.count && lists.length > 0; ++list) {
            const u32* values = row(lists.values, list, lists.stride);
            int last = 0;
            // Each run first holds its end. A branch on where it ends could not be predicted.
            for (int i = 0; i < lists.length; ++i) {
                last += values[i] != values[max(i - 1, 0)] ? 1 : 0;
                runs[last] = {values[i], static_cast<u32>(i + 1)};
            }
            for (int run = last; run > 0; --run) {
                runs[run].count -= runs[run - 1].count;
            }
            counts.insert(counts.end(), runs.begin(), runs.begin() + last + 1);
        }
        return counts;
    }

    void share_out(int items, const std::function<void(int, int)>& work) override {
        if (threads_ == Threads::all) {
            share_among_threads(items, work);
        } else {
            work(0, items);
        }
    }

  private:
    template <class Key>
    void sort_each(Key* keys, int length, i64 stride, int count) {
        share_out(count, [&](int first, int end) {
            thread_local const hwy::Sorter sorter;
            for (int list = first; list < end; ++list) {
                check_stop(stop);
                sorter(row(keys, list, stride), static_cast<std::size_t>(length), hwy::SortAscending());
            }
        });
    }

    Threads threads_;
    tbb::enumerable_thread_specific<std::vector<CacheLine>> scratch_;
};

std::unique_ptr<Stream> make_stream(Device device, Threads threads) {
#ifdef SKYBID_WITH_CUDA
    if (device.is_gpu()) {
        return open_cuda_stream(device);
    }
#endif
    SKYBID_EXPECT(!device.is_gpu());
    return std::make_unique<CpuStream>(device, threads);
}

}  // namespace

void share_among_threads(int items, const std::function<void(int, int)>& work) {
    std::mutex mutex;
    std::atomic<int> first_failed = items;
    std::exception_ptr error;
    tbb::parallel_for(tbb::blocked_range(0, items), [&](const tbb::blocked_range<int>& range) {
        try {
            if (range.begin() < first_failed) {
                // Isolated, or a thread that waits within `work` could take up a second range with the same scratch.
                tbb::this_task_arena::isolate([&] { work(range.begin(), range.end()); });
            }
        } catch (...) {
            const std::lock_guard lock(mutex);
            if (range.begin() < first_failed) {
                first_failed = range.begin();
                error = std::current_exception();
            }
        }
    });
    if (error) {
        std::rethrow_exception(error);
    }
}

std::unique_ptr<Stream> open_stream(Device device, const StopFlag* stop, Threads threads) {
    std::unique_ptr<Stream> stream = make_stream(device, threads);
    stream->stop = stop;
    return stream;
}

}  // namespace skybid
