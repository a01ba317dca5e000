#pragma once

#include <string_view>

namespace skybid {

/// What this process may use: the least of the machine's memory, its control group's limit and its own.
[[nodiscard]] double memory_limit_bytes();

/// Refuses, with the estimate, what cannot fit.
void require_memory(double bytes, std::string_view what);

}  // namespace skybid
