#pragma once

#include <string>

#include "kernels/core/numbers.hpp"

namespace skybid {

/// What a batch system or a container allows this process.
struct GroupLimits {
    double memory_bytes = infinity;
    double cores = infinity;  ///< A quota of time, so it need not be whole.
};

/// The tightest of its own control groups and their parents, of either version. Tests put a `root` before every path.
[[nodiscard]] GroupLimits read_group_limits(const std::string& root = "");

}  // namespace skybid
