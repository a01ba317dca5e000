#pragma once

#include <optional>

namespace skybid::test {

/// How often this thread has called malloc. Empty under AddressSanitizer, which owns malloc.
[[nodiscard]] std::optional<long> allocations();

}  // namespace skybid::test
