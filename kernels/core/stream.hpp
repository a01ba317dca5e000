#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "kernels/core/device.hpp"
#include "kernels/core/portable.hpp"
#include "kernels/core/stop_flag.hpp"

namespace skybid {

/// Zeroed bytes that kernels can reach, with a view for the host. On the CPU the two are one and copies do nothing.
class Memory {
  public:
    virtual ~Memory() = default;
    [[nodiscard]] virtual void* for_kernels() = 0;
    [[nodiscard]] virtual void* for_host() = 0;
    virtual void upload(std::size_t /*bytes*/) {}
    virtual void download(std::size_t /*bytes*/) {}
};

/// Lists of one length, in kernels' memory.
struct ValueLists {
    int count;
    int length;
    i64 stride;   ///< From one list to the next.
    u32* values;  ///< Their order is lost.
    unsigned value_bits;
};

/// A value, and how often a list holds it.
struct ValueCount {
    u32 value;
    u32 count;
};

/// Which threads run a CPU stream's launches.
enum class Threads { caller, all };

/// An ordered queue of kernels and copies, used by one thread at a time. On the CPU each step runs as it is queued.
class Stream {
  public:
    explicit Stream(Device device) : device_(device) {}
    virtual ~Stream() = default;

    [[nodiscard]] Device device() const { return device_; }

    [[nodiscard]] virtual std::shared_ptr<Memory> allocate(std::size_t bytes) = 0;

    /// Room for teams' scratch, valid for the next launch. On the CPU each thread has its own.
    [[nodiscard]] virtual void* scratch(std::size_t bytes) = 0;

    /// Sorts each of `count` consecutive runs of `length` keys.
    virtual void sort_segments(u64* keys, int length, int count) = 0;

    /// Waits for the distinct values of each list in turn, which rise within it.
    [[nodiscard]] virtual std::vector<ValueCount> count_values(const ValueLists& lists) = 0;

    /// Calls work(first, end) on the host until all items are covered, and throws the error of the lowest that fails.
    virtual void share_out(int items, const std::function<void(int, int)>& work) { work(0, items); }

    /// Returns when all queued work is done; throws if any of it failed.
    virtual void wait() {}

    /// Launches heed it, if there is one.
    const StopFlag* stop = nullptr;

    /// A GPU runs fewer teams side by side, if their scratch would pass this.
    std::size_t scratch_limit = 256 << 20;

    /// Spent in kernels on the CPU; or waiting for a GPU's kernels, and for its copies.
    double kernel_seconds = 0;
    double copy_seconds = 0;

    // `LaunchTrace` listens here.
    std::function<void(const std::shared_ptr<Memory>&, std::size_t bytes)> on_buffer;
    std::function<void(const char* kernel)> on_launch;

  private:
    Device device_;
};

/// As `Stream::share_out`, on every thread that is free.
void share_among_threads(int items, const std::function<void(int, int)>& work);

[[nodiscard]] std::unique_ptr<Stream> open_stream(Device device, const StopFlag* stop = nullptr,
                                                  Threads threads = Threads::caller);

}  // namespace skybid
