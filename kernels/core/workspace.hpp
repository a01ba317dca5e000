#pragma once

#include "kernels/core/stream.hpp"

namespace skybid {

/// Memory that only kernels touch. Unlike scratch, it lasts from one launch to the next.
class Workspace {
  public:
    explicit Workspace(Stream& stream) : stream_(stream) {}

    /// What it holds is lost when it has to grow.
    [[nodiscard]] void* reserve(std::size_t bytes) {
        if (!memory_ || bytes > bytes_) {
            memory_.reset();
            memory_ = stream_.allocate(bytes);
            bytes_ = bytes;
        }
        return memory_->for_kernels();
    }

  private:
    Stream& stream_;
    std::shared_ptr<Memory> memory_;
    std::size_t bytes_ = 0;
};

}  // namespace skybid
