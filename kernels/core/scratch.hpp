#pragma once

#include <span>

#include "kernels/core/portable.hpp"

namespace skybid {

/// Hands out a team's temporary arrays. With no memory behind it, it only adds up their sizes, so that a kernel's
/// one `carve` function both sizes and lays out its scratch.
class Scratch {
  public:
    static constexpr std::size_t alignment = 32;

    SKYBID_HD explicit Scratch(void* memory = nullptr) : memory_(static_cast<char*>(memory)) {}

    template <class T>
    SKYBID_HD T* take(i64 count) {
#ifdef __CUDA_ARCH__
        void* start = memory_ + used_;  // A choice here would hide from the compiler which memory this is.
#else
        void* start = memory_ == nullptr ? nullptr : memory_ + used_;
#endif
        used_ += round_up(static_cast<std::size_t>(count) * sizeof(T), alignment);
        return static_cast<T*>(start);
    }

    template <class T>
    SKYBID_HD std::span<T> take_span(i64 count) {
        return {take<T>(count), static_cast<std::size_t>(count)};
    }

    [[nodiscard]] SKYBID_HD std::size_t used() const { return used_; }

  private:
    char* memory_;
    std::size_t used_ = 0;
};

template <class Kernel>
concept HasScratch = requires(const Kernel& kernel, Scratch& scratch) {
    kernel.carve(scratch);
};

template <class Kernel>
std::size_t scratch_bytes(const Kernel& kernel) {
    Scratch sizes;
    if constexpr (HasScratch<Kernel>) {
        static_cast<void>(kernel.carve(sizes));
    }
    return sizes.used();
}

}  // namespace skybid
