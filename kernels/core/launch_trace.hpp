#pragma once

#include <string>
#include <vector>

#include "kernels/core/stream.hpp"

namespace skybid {

/// While it lives, digests every buffer of a stream after each launch. Two back ends that are given the same work must
/// leave the same trace, and the first step that differs names the kernel at fault.
class LaunchTrace {
  public:
    struct Step {
        std::string kernel;
        std::size_t digest;

        bool operator==(const Step&) const = default;
    };

    explicit LaunchTrace(Stream& stream);
    ~LaunchTrace();
    LaunchTrace(const LaunchTrace&) = delete;
    LaunchTrace& operator=(const LaunchTrace&) = delete;

    [[nodiscard]] const std::vector<Step>& steps() const { return steps_; }

  private:
    struct Watched {
        std::weak_ptr<Memory> memory;
        std::size_t bytes;
    };

    void record(const char* kernel);

    Stream& stream_;
    std::vector<Watched> buffers_;
    std::vector<Step> steps_;
};

}  // namespace skybid
