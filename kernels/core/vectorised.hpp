#pragma once

#include "kernels/core/device.hpp"

namespace skybid {
namespace detail {

// Flattening inlines the whole body into each trampoline, where it is compiled for that instruction set. A
// trampoline stays out of line, or one that calls another would take in a copy for each.
#ifndef __x86_64__
template <class Body>
[[gnu::flatten, gnu::noinline]] void run_baseline(const Body& body) {
    body();
}
#else
/// Without FMA, most loops call libm and cannot be vectorised, so a third flattened copy would only slow the build.
template <class Body>
[[gnu::cold, gnu::noinline]] void run_baseline(const Body& body) {
    body();
}

template <class Body>
[[gnu::target("avx2,fma,bmi,bmi2,popcnt"), gnu::flatten, gnu::noinline]] void run_avx2(const Body& body) {
    body();
}

template <class Body>
[[gnu::target("avx512f,avx512vl,avx512bw,avx512dq,avx2,fma,bmi,bmi2,popcnt"), gnu::flatten, gnu::noinline]] void
run_avx512(const Body& body) {
    body();
}
#endif

}  // namespace detail

/// Runs body() as compiled for an instruction set, which changes its speed and none of its bits.
template <class Body>
void vectorised([[maybe_unused]] InstructionSet instructions, const Body& body) {
#ifdef SKYBID_SANITIZED
    body();  // Instrumented code does not vectorise, and its flattened copies take minutes to compile.
#else
#ifdef __x86_64__
    switch (instructions) {
        case InstructionSet::avx512: return detail::run_avx512(body);
        case InstructionSet::avx2: return detail::run_avx2(body);
        case InstructionSet::baseline: break;
    }
#endif
    detail::run_baseline(body);
#endif
}

}  // namespace skybid
