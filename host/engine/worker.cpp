#include "host/engine/worker.hpp"

#include <algorithm>
#include <map>
#include <thread>
#include <utility>

#include "host/engine/tally_builder.hpp"
#include "host/engine/threads.hpp"
#include "kernels/core/stopwatch.hpp"

namespace skybid {
namespace {

constexpr double cpu_batch_bytes = 256 << 10;  // Stays in a core's second-level cache.
constexpr int cpu_batch_limit = 64;
constexpr double pinned_batch_bytes = 64 << 20;  // Pinned memory cannot be paged, so it is kept small.
constexpr int gpu_batch_limit = 4096;

}  // namespace

Worker::Worker(const Job& job, const Hardware& hardware, Device device, double gpu_bytes, const StopFlag& stop)
    : job_(job), hardware_(hardware), gpu_bytes_(gpu_bytes), stop_(stop), lanes_(device.is_gpu() ? 2 : 1) {
    for (Lane& lane : lanes_) {
        lane.stream = open_stream(device, &stop);
    }
}

int Worker::planned_capacity(const PointPlan& plan) const {
    const double bytes = max(plan.bytes_per_trial, 1.0);
    double fitting = hardware_.host_bytes_per_worker / count_of(lanes_) / bytes;
    double wanted = plan.cpu_batch > 0 ? plan.cpu_batch : min<double>(cpu_batch_bytes / bytes, cpu_batch_limit);
    if (lanes_.front().stream->device().is_gpu()) {
        fitting = min(fitting, gpu_bytes_ / count_of(lanes_) / bytes);
        wanted = min<double>(max(pinned_batch_bytes / bytes, 256.0), gpu_batch_limit);
    }
    if (hardware_.batch > 0) {
        wanted = hardware_.batch;
    }
    return static_cast<int>(max(1.0, min(min(wanted, fitting), static_cast<double>(job_.scenario.trials))));
}

void Worker::release_batches() {
    for (Lane& lane : lanes_) {
        lane.stream->wait();
        lane.batch.reset();
    }
}

Tally Worker::run(Chunk chunk) {
    if (chunk.point != point_) {
        release_batches();
        point_ = chunk.point;
        capacity_ = planned_capacity(job_.points[point_]);
        lanes_in_use_ = count_of(lanes_);
    }
    while (true) {
        try {
            return attempt(chunk);
        } catch (const OutOfGpuMemory&) {
            release_batches();
            if (capacity_ == 1 && lanes_in_use_ == 1) {
                throw;
            }
            if (capacity_ == 1) {
                lanes_in_use_ = 1;
            }
            capacity_ = max(1, capacity_ / 2);
        }
    }
}

Tally Worker::attempt(Chunk chunk) {
    const auto capacity = static_cast<u64>(capacity_);
    const u64 batches = divide_up(chunk.trials, capacity);
    const auto size_of = [&](u64 batch) { return static_cast<int>(min(capacity, chunk.trials - batch * capacity)); };
    const auto start = [&](u64 batch) {
        Lane& lane = lanes_[batch % lanes_in_use_];
        if (!lane.batch) {
            Setup setup = job_.scenario.setup(static_cast<int>(point_));
            setup.stop = &stop_;
            lane.batch = job_.scenario.model->make_batch(setup, *lane.stream, capacity_);
        }
        lane.batch->start(chunk.first_trial + batch * capacity, size_of(batch));
    };

    TallyBuilder builder(job_, chunk);
    const Stopwatch watch;
    u64 started = 0;
    for (u64 batch = 0; batch < batches; ++batch) {
        while (started < min<u64>(batches, batch + lanes_in_use_)) {
            start(started++);
        }
        Lane& lane = lanes_[batch % lanes_in_use_];
        lane.batch->finish();
        for (int index = 0; index < size_of(batch); ++index) {
            stop_.check();
            builder.add(*lane.batch, index);
        }
    }
    Tally tally = builder.finish();
    for (Lane& lane : lanes_) {
        tally.seconds.kernels += std::exchange(lane.stream->kernel_seconds, 0);
        tally.seconds.copies += std::exchange(lane.stream->copy_seconds, 0);
    }
    tally.seconds.host = watch.seconds() - tally.seconds.kernels - tally.seconds.copies;
    return tally;
}

void Worker::drain(WorkSource& source) {
    // A GPU's chunk should hold a few batches of thousands of trials from the start.
    const u64 fewest_blocks = lanes_.front().stream->device().is_gpu() ? 32 : 1;
    u64 wanted_blocks = fewest_blocks;
    Tally tally;
    while (true) {
        const Order order = source.exchange(std::exchange(tally, {}), wanted_blocks);
        if (order.kind == Order::Kind::stop) {
            return;
        }
        if (order.kind == Order::Kind::wait) {
            std::this_thread::sleep_for(std::chrono::milliseconds(2));
            continue;
        }
        const Stopwatch watch;
        tally = run(order.chunk);
        const auto block_trials = static_cast<u64>(job_.points[point_].block_trials);
        if (order.chunk.trials >= block_trials) {
            const double blocks = static_cast<double>(order.chunk.trials) / static_cast<double>(block_trials);
            const double fitting =
                min(blocks * order.seconds / watch.seconds(), 8.0 * static_cast<double>(wanted_blocks));
            wanted_blocks = max(max(fewest_blocks, static_cast<u64>(min(fitting, 1e6))),
                                divide_up<u64>(hardware_.batch, block_trials));
        }
    }
}

void run_workers(const Job& job, const Hardware& hardware, WorkSource& source, const StopFlag& stop,
                 const std::function<void(std::exception_ptr)>& on_error) {
    const auto guarded = [&](const auto& work) {
        try {
            work();
        } catch (const Interrupted&) {
            // Whoever raised the flag knows why.
        } catch (...) {
            on_error(std::current_exception());
        }
    };
    std::map<int, double> gpu_bytes;
    guarded([&] {
        for (const Device device : hardware.devices) {
            if (device.is_gpu() && !gpu_bytes.contains(device.gpu)) {
                const auto workers = std::count_if(hardware.devices.begin(), hardware.devices.end(),
                                                   [&](Device other) { return other.gpu == device.gpu; });
                gpu_bytes[device.gpu] = 0.7 * static_cast<double>(free_gpu_bytes(device.gpu)) /
                                        static_cast<double>(workers * hardware.processes_per_gpu);
            }
        }
    });
    run_on_threads(count_of(hardware.devices), count_of(hardware.devices), [&](int index) {
        const Device device = hardware.devices[index];
        guarded([&] {
            Worker(job, hardware, device, gpu_bytes.contains(device.gpu) ? gpu_bytes.at(device.gpu) : 0, stop)
                .drain(source);
        });
    });
}

}  // namespace skybid
