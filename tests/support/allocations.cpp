#include "tests/support/allocations.hpp"

#include <cstddef>

#ifdef __SANITIZE_ADDRESS__

std::optional<long> skybid::test::allocations() { return std::nullopt; }

#else

namespace {
thread_local long calls = 0;
}

// Eigen bypasses operator new, so the count is taken below both.
extern "C" void* __libc_malloc(std::size_t size);

extern "C" [[gnu::visibility("default")]] void* malloc(std::size_t size) noexcept {
    ++calls;
    return __libc_malloc(size);
}

std::optional<long> skybid::test::allocations() { return calls; }

#endif
