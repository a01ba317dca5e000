#include "host/engine/execute.hpp"

#include <future>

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

    std::future<int> other_workers;
    if (options.cluster != nullptr) {
        announce_job(*options.cluster, job, options.request);
        other_workers = std::async(std::launch::async, [&] {
            try {
                return serve_ranks(*options.cluster, coordinator, stop, rescue);
            } catch (...) {
                abandon(std::current_exception());
                return 0;
            }
        });
    }
    run_workers(job, hardware, coordinator, stop, abandon);
    const int workers = count_of(hardware.devices) + (other_workers.valid() ? other_workers.get() : 0);
    if (stop.raised()) {
        rescue();
    }
    return {coordinator.finish(), coordinator.seconds(), workers};
}

}  // namespace skybid
