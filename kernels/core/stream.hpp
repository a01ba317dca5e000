#pragma once

#include <functional>
#include <memory>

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

/// An ordered queue of kernels and copies, used by one thread at a time. On the CPU each step runs as it is queued.
class Stream {
  public:
    explicit Stream(Device device) : device_(device) {}
    virtual ~Stream() = default;

    [[nodiscard]] Device device() const { return device_; }

    [[nodiscard]] virtual std::shared_ptr<Memory> allocate(std::size_t bytes) = 0;

    /// Room for teams' scratch, valid for the next launch.
    [[nodiscard]] virtual void* scratch(std::size_t bytes) = 0;

    /// Sorts each of `count` consecutive runs of `length` keys.
    virtual void sort_segments(u64* keys, int length, int count) = 0;

    /// Returns when all queued work is done; throws if any of it failed.
    virtual void wait() {}

    /// Launches heed it, if there is one.
    const StopFlag* stop = nullptr;

    /// For scaling experiments: wait around each copy, and add up how long they take.
    bool time_copies = false;
    double copy_seconds = 0;

    /// Spent in kernels on the CPU, or waiting for a GPU.
    double kernel_seconds = 0;

    // `LaunchTrace` listens here.
    std::function<void(const std::shared_ptr<Memory>&, std::size_t bytes)> on_buffer;
    std::function<void(const char* kernel)> on_launch;

  private:
    Device device_;
};

[[nodiscard]] std::unique_ptr<Stream> open_stream(Device device, const StopFlag* stop = nullptr);

}  // namespace skybid
