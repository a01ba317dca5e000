#pragma once

#include <cstring>
#include <span>
#include <vector>

#include "kernels/core/buffer.hpp"

namespace skybid {

/// Owns the arrays that a view of a batch points to. The view lists them once: its `arrays(visit)` calls
/// visit(pointer or span, entries for each community).
template <class View>
class Arrays {
  public:
    /// `sizes` is a view that points nowhere yet. All arrays start as zeros.
    Arrays(Stream& stream, const View& sizes, int capacity)
        : stream_(stream), capacity_(capacity), for_kernels_(sizes) {
        SKYBID_EXPECT(capacity > 0);
        for_kernels_.arrays([&](auto& array, i64 width) {
            buffers_.emplace_back(stream, capacity, width * static_cast<i64>(sizeof array[0]));
            point(array, buffers_.back().data(), width);
        });
    }

    [[nodiscard]] Stream& stream() const { return stream_; }
    [[nodiscard]] int capacity() const { return capacity_; }
    [[nodiscard]] const View& for_kernels() const { return for_kernels_; }

    /// The host's view, from this community on. Write before `upload`; read after `download` and the stream's `wait`.
    [[nodiscard]] View community(int index) const {
        SKYBID_EXPECT(index >= 0 && index < capacity_);
        View view = for_kernels_;
        auto buffer = buffers_.begin();
        view.arrays([&](auto& array, i64 width) { point(array, (buffer++)->host(index), width); });
        return view;
    }

    /// For kernels on this stream or, once the arrays are downloaded, on a CPU's.
    [[nodiscard]] View for_kernels_on(const Stream& stream) const {
        return &stream == &stream_ ? for_kernels_ : community(0);
    }

    /// Copies a community of the same sizes into one of the host's.
    void assign(View source, int index = 0) {
        auto buffer = buffers_.begin();
        source.arrays([&](auto& array, i64 width) {
            std::memcpy((buffer++)->host(index), address_of(array), width * sizeof array[0]);
        });
    }

    /// Each queues copies of the first `count` communities: of the given arrays of `for_kernels`, or else of all.
    template <class... Chosen>
    void upload(int count, const Chosen&... arrays) const {
        for_chosen([&](const Bytes& buffer) { buffer.upload(count); }, address_of(arrays)...);
    }

    template <class... Chosen>
    void download(int count, const Chosen&... arrays) const {
        for_chosen([&](const Bytes& buffer) { buffer.download(count); }, address_of(arrays)...);
    }

  private:
    using Bytes = Buffer<std::byte>;

    template <class T>
    static void point(T*& array, void* memory, i64 /*width*/) {
        array = static_cast<T*>(memory);
    }

    template <class T>
    static void point(std::span<T>& array, void* memory, i64 width) {
        array = {static_cast<T*>(memory), static_cast<std::size_t>(width)};
    }

    static const void* address_of(const void* array) { return array; }

    template <class T>
    static const void* address_of(std::span<T> array) {
        return array.data();
    }

    template <class Copy, class... Addresses>
    void for_chosen(Copy copy, Addresses... chosen) const {
        for (const Bytes& buffer : buffers_) {
            if (sizeof...(chosen) == 0 || ((buffer.data() == chosen) || ...)) {
                copy(buffer);
            }
        }
    }

    Stream& stream_;
    int capacity_;
    View for_kernels_;
    std::vector<Bytes> buffers_;
};

}  // namespace skybid
