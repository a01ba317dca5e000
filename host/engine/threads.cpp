#include "host/engine/threads.hpp"

#include <tbb/task_arena.h>
#include <tbb/task_group.h>

#include <thread>
#include <vector>

#include "kernels/core/portable.hpp"

namespace skybid {

void run_on_threads(int threads, int tasks, const std::function<void(int)>& task) {
    SKYBID_EXPECT(threads > 0 && tasks <= threads);
    tbb::task_arena arena(threads, threads);  // Every place is kept for a thread of ours.
    tbb::task_group group;
    std::vector<std::exception_ptr> errors(tasks);
    const auto run_one = [&](int index) {
        try {
            // Isolated, or a thread that waits inside a model's own parallel loop could take up a second task.
            tbb::this_task_arena::isolate([&] { task(index); });
        } catch (...) {
            errors[index] = std::current_exception();
        }
    };
    arena.execute([&] {
        for (int index = 0; index < tasks; ++index) {
            group.run([&run_one, index] { run_one(index); });
        }
    });
    const auto serve = [&] { arena.execute([&] { group.wait(); }); };
    std::vector<std::jthread> others;
    for (int thread = 1; thread < threads; ++thread) {
        others.emplace_back(serve);
    }
    serve();
    for (const std::exception_ptr& error : errors) {
        if (error) {
            std::rethrow_exception(error);
        }
    }
}

}  // namespace skybid
