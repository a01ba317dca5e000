#pragma once

#include <functional>
#include <string>

#include "kernels/core/stop_flag.hpp"

namespace skybid {

struct IsolatedResult {
    enum class End { returned, crashed, timed_out };

    End end;
    std::string text{};
};

/// Runs work() in a silent copy of this process, which may crash or hang without harm. No other thread may be at work,
/// since the copy would inherit its locks.
[[nodiscard]] IsolatedResult run_isolated(const std::function<std::string()>& work, unsigned limit_s,
                                          const StopFlag* stop);

}  // namespace skybid
