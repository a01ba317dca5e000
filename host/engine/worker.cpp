#include "host/engine/worker.hpp"

#include <algorithm>
#include <map>
#include <thread>
#include <utility>

#include "host/engine/threads.hpp"

namespace skybid {
namespace {

constexpr double cpu_batch_bytes = 256 << 10;  // Stays in a core's second-level cache.
constexpr int cpu_batch_limit = 64;
constexpr double pinned_batch_bytes = 256 << 20;  // Pinned memory cannot be paged, so it is kept small.
constexpr int gpu_batch_limit = 32'768;           // With a lane for each scheme of each trial, it fills an A100.

// A GPU's first chunk already makes large launches, and its tallies may hold whole batches.
constexpr Wish least_cpu_wish{1, 8 << 20};
constexpr Wish least_gpu_wish{32, 64 << 20};

/// A chunk may take this long, if that is needed to fill a GPU.
constexpr double gpu_patience_s = 2;

}  // namespace

Worker::Worker(const Job& job, const Hardware& hardware, Device device, const StopFlag& stop)
    : job_(job),
      hardware_(hardware),
      device_(device),
      pipelines_(device.is_gpu() ? 2 : 1),
      gpu_bytes_(device.is_gpu()
                     ? 0.7 * static_cast<double>(free_gpu_bytes(device.gpu)) / hardware.processes_per_gpu / pipelines_
                     : 0),
      stop_(stop),
      wish_(device.is_gpu() ? least_gpu_wish : least_cpu_wish) {
    wish_.blocks = fewest_blocks(0);
}

u64 Worker::fewest_blocks(u64 point) const {
    const PointPlan& plan = job_.points[point];
    return max((device_.is_gpu() ? least_gpu_wish : least_cpu_wish).blocks,
               divide_up<u64>(hardware_.batch > 0 ? hardware_.batch : plan.least_batch, plan.block_trials));
}

Matching Worker::matching() const {
    if (job_.task == Task::audit) {
        return Matching::host;
    }
    return hardware_.matching == Matching::automatic ? choice_.faster() : hardware_.matching;
}

int Worker::batch_trials(u64 point, Matching matching) const {
    const PointPlan& plan = job_.points[point];
    // Beside the market come its row, a share of its block's moments, and the keys of the sketches' sort.
    const double bytes =
        max(plan.bytes_per_trial + (8 + 24.0 / plan.block_trials) * plan.column_count + 48.0 * plan.sketch_count, 1.0);
    double fitting = (hardware_.host_bytes_per_worker / pipelines_ - plan.working_bytes) / bytes;
    double wanted = plan.cpu_batch;
    if (device_.is_gpu()) {
        fitting = min(fitting, gpu_bytes_ / bytes);
        wanted = matching == Matching::host ? clamp<double>(pinned_batch_bytes / bytes, 256, gpu_batch_limit)
                                            : gpu_batch_limit;
    } else if (plan.cpu_batch == 0) {
        wanted = min<double>(cpu_batch_bytes / max(plan.bytes_per_trial, 1.0), cpu_batch_limit);
    }
    wanted = hardware_.batch > 0 ? hardware_.batch : max<double>(wanted, plan.least_batch);
    if (point == shortage_.point) {
        fitting = min<double>(fitting, shortage_.batch_trials);
    }
    return static_cast<int>(max(1.0, min(wanted, fitting)));
}

Pipeline& Worker::idle_pipeline() {
    if (idle_.empty()) {
        idle_.push_back(std::make_unique<Pipeline>(job_, device_, device_.is_gpu() ? Threads::all : Threads::caller,
                                                   static_cast<std::size_t>(gpu_bytes_ / 2), stop_));
    }
    return *idle_.back();
}

Tally Worker::run_alone(Chunk chunk, Matching matching) {
    SKYBID_EXPECT(running_.empty());
    while (true) {
        const auto trials = static_cast<int>(min<u64>(batch_trials(chunk.point, matching), chunk.trials));
        try {
            Pipeline& pipeline = idle_pipeline();
            pipeline.start(chunk, matching, trials);
            std::optional<Tally> tally;
            while (!tally) {
                tally = pipeline.advance();
            }
            return std::move(*tally);
        } catch (const OutOfGpuMemory&) {
            if (shortage_.point == chunk.point && shortage_.batch_trials == 1) {
                throw;
            }
            idle_.clear();
            shortage_ = {chunk.point, max(1, trials / 2)};
        }
    }
}

void Worker::hand_in(Tally tally, double seconds, WorkSource& source) {
    const Chunk chunk = tally.chunk;
    source.hand_in(std::move(tally));
    const auto block_trials = static_cast<u64>(job_.points[chunk.point].block_trials);
    if (chunk.trials < block_trials) {
        return;
    }
    const double blocks_per_s = static_cast<double>(chunk.trials) / static_cast<double>(block_trials) / seconds;
    double blocks = blocks_per_s * chunk_seconds_;
    if (device_.is_gpu()) {
        const auto filling = static_cast<double>(divide_up<u64>(batch_trials(chunk.point, matching()), block_trials));
        blocks = max(blocks, min(filling, blocks_per_s * gpu_patience_s));
    }
    wish_.blocks = max(fewest_blocks(chunk.point), next_wish(wish_.blocks, blocks));
}

/// After the GPU has run out of memory, the chunks that were under way are done again, one at a time.
void Worker::make_room(WorkSource& source) {
    std::map<std::pair<u64, u64>, Chunk> unfinished;
    for (const auto& pipeline : running_) {
        unfinished[{pipeline->chunk().point, pipeline->chunk().first_trial}] = pipeline->chunk();
    }
    running_.clear();
    idle_.clear();
    for (const auto& entry : unfinished) {
        const Chunk chunk = entry.second;
        shortage_ = {chunk.point, max(2, batch_trials(chunk.point, matching()))};
        Tally tally = run(chunk);
        hand_in(std::move(tally), idle_pipeline().seconds(), source);
    }
}

void Worker::advance(WorkSource& source) {
    try {
        std::optional<Tally> tally = running_.front()->advance();
        (tally ? idle_ : running_).push_back(std::move(running_.front()));
        running_.pop_front();
        if (tally) {
            hand_in(std::move(*tally), idle_.back()->seconds(), source);
        }
    } catch (const OutOfGpuMemory&) {
        make_room(source);
    }
}

void Worker::finish_all(WorkSource& source) {
    while (!running_.empty()) {
        advance(source);
    }
}

void Worker::take(Chunk chunk, WorkSource& source) {
    const bool may_probe = device_.is_gpu() && hardware_.matching == Matching::automatic && job_.task == Task::run;
    const int trials = batch_trials(chunk.point, Matching::device);
    std::vector<MatchingChoice::Probe> probes;
    if (may_probe) {
        probes = choice_.plan(chunk, job_.points[chunk.point].block_trials, trials);
    }
    for (const MatchingChoice::Probe& probe : probes) {
        finish_all(source);
        Tally tally = run_alone(probe.chunk, probe.matching);
        choice_.record(probe, idle_pipeline().seconds());
        hand_in(std::move(tally), idle_pipeline().seconds(), source);
    }
    if (!probes.empty()) {
        return;
    }
    Pipeline& pipeline = idle_pipeline();
    running_.push_back(std::move(idle_.back()));
    idle_.pop_back();
    try {
        pipeline.start(chunk, matching(), batch_trials(chunk.point, matching()));
    } catch (const OutOfGpuMemory&) {
        make_room(source);
    }
    while (count_of(running_) >= (chunk.point == shortage_.point ? 1 : pipelines_)) {
        advance(source);
    }
}

void Worker::drain(WorkSource& source) {
    for (Order order; (order = source.next_order(wish_)).kind != Order::Kind::stop;) {
        if (order.kind == Order::Kind::work) {
            chunk_seconds_ = order.seconds;
            take(order.chunk, source);
        } else if (!running_.empty()) {
            advance(source);  // The source may be waiting for this very chunk.
        } else {
            std::this_thread::sleep_for(std::chrono::milliseconds(2));
        }
    }
    finish_all(source);
}

void run_workers(const Job& job, const Hardware& hardware, WorkSource& source, const StopFlag& stop,
                 const std::function<void(std::exception_ptr)>& on_error) {
    run_on_threads(hardware.threads, count_of(hardware.devices), [&](int index) {
        try {
            Worker(job, hardware, hardware.devices[index], stop).drain(source);
        } catch (const Interrupted&) {
            // Whoever raised the flag knows why.
        } catch (...) {
            on_error(std::current_exception());
        }
    });
}

}  // namespace skybid
