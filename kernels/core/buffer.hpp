#pragma once

#include <type_traits>

#include "kernels/core/stream.hpp"

namespace skybid {

/// A zeroed table with one row for each community of a batch. Copies are queued on the stream that made it.
template <class T>
class Buffer {
    static_assert(std::is_trivially_copyable_v<T>);

  public:
    Buffer(Stream& stream, i64 rows, i64 width) : width_(width), memory_(stream.allocate(bytes(rows))) {
        if (stream.on_buffer) {
            stream.on_buffer(memory_, bytes(rows));
        }
    }

    /// For kernels.
    [[nodiscard]] T* data() const { return static_cast<T*>(memory_->for_kernels()); }

    /// For the host: write before `upload`; read after `download` and the stream's `wait`.
    [[nodiscard]] T* host(int community = 0) const {
        SKYBID_EXPECT(community >= 0);
        return row(static_cast<T*>(memory_->for_host()), community, width_);
    }

    void upload(int rows) const { memory_->upload(bytes(rows)); }
    void download(int rows) const { memory_->download(bytes(rows)); }

  private:
    [[nodiscard]] std::size_t bytes(i64 rows) const {
        SKYBID_EXPECT(rows >= 0 && width_ >= 0);
        return static_cast<std::size_t>(rows * width_) * sizeof(T);
    }

    i64 width_;
    std::shared_ptr<Memory> memory_;
};

template <class... Buffers>
void upload(int rows, const Buffers&... buffers) {
    (buffers.upload(rows), ...);
}

template <class... Buffers>
void download(int rows, const Buffers&... buffers) {
    (buffers.download(rows), ...);
}

}  // namespace skybid
