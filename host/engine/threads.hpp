#pragma once

#include <functional>

namespace skybid {

/// Runs task(0) to task(tasks - 1) on this thread and `threads` - 1 new ones, which also serve the tasks' own parallel
/// loops. No other thread takes part, and the rest of the process is not limited. The first error is thrown at the end.
void run_on_threads(int threads, int tasks, const std::function<void(int)>& task);

}  // namespace skybid
