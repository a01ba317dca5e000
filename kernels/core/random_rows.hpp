#pragma once

#include <array>

#include "kernels/core/random.hpp"

namespace skybid {

/// Many of a trial's random words at once, on the CPU. Compilers vectorise Philox's wide products with so many shuffles
/// that they would take most of the genetic kernel's time.
struct alignas(64) RandomRows {
    static constexpr int length = 64;

    std::array<u32, length> a;
    std::array<u32, length> b;
    std::array<u32, length> c;
    std::array<u32, length> d;

    /// Turns the first `count` counters into `philox` of them. They share the words `first` and `second`, and have
    /// their last two in `c` and `d`, which must be set up to a multiple of 16.
    void encrypt(u32 first, u32 second, u64 key, int count);
};

}  // namespace skybid
