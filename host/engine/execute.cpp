#include "host/engine/execute.hpp"

#include <future>

#include "host/base/watchdog.hpp"
#include "host/engine/ranks.hpp"
#include "host/engine/worker.hpp"

namespace skybid {

Execution execute(const Job& job, const Hardware& hardware, StopFlag& stop, ExecuteOptions options) {
    Coordinator coordinator(job, std::move(options.start), stop, std::move(options.listener));
    coordinator.add_workers(count_of(hardware.devices));
    const auto abandon = [&](std::exception_ptr error) { coordinator.abandon(std::move(error)); };
    const auto rescue = [&] {
        try {
            if (options.rescue) {
                coordinator.inspect(options.rescue);
            }
        } catch (...) {
            abandon(std::current_exception());
        }
    };

    Names kinds(options.cluster != nullptr ? options.cluster->size : 1);
    kinds[0] = hardware.kind;
    const auto greet = [&](int rank, const std::string& kind) {
        kinds[rank] = kind;
        if (options.on_ranks && find_name(kinds, "") == none) {
            coordinator.inspect([&](const Progress& /*progress*/) { options.on_ranks(kinds); });
        }
    };
    std::future<int> other_threads;
    if (options.cluster != nullptr) {
        announce_job(*options.cluster, job, options.request);
        other_threads = std::async(std::launch::async, [&] {
            try {
                return serve_ranks(*options.cluster, coordinator, stop, greet);
            } catch (...) {
                abandon(std::current_exception());
                return 0;
            }
        });
    }
    int threads = hardware.threads;
    {
        // A worker may be slow to stop, and whoever sent the signal may not wait for it.
        const Watchdog early_rescue([&] { return stop.raised(); }, std::chrono::milliseconds(50), rescue);
        run_workers(job, hardware, coordinator, stop, abandon);
        if (other_threads.valid()) {
            threads += other_threads.get();
        }
    }
    if (stop.raised()) {
        rescue();
    }
    return {coordinator.finish(), coordinator.effort(), threads};
}

}  // namespace skybid
