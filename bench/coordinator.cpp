#include "bench/coordinator.hpp"

#include <queue>

#include "host/base/bytes.hpp"
#include "host/base/format.hpp"
#include "host/engine/execute.hpp"
#include "host/engine/precision.hpp"
#include "host/engine/worker.hpp"
#include "kernels/core/stopwatch.hpp"

namespace skybid::bench {
namespace {

// The assumptions of docs/cluster.md.
constexpr double gpu_trials_per_s = 1e7;
constexpr double network_bytes_per_s = 1.25e9;
constexpr double latency_s = 5e-4;
constexpr double slowest_share = 0.8;  // GPUs range evenly from this share of the speed up to all of it.

/// Real statistics, with the counts in their sketches raised to those of a long chunk.
Totals sample_of(Scenario scenario, u64 trials) {
    scenario.trials = trials;
    const Job job(scenario, Task::run);
    StopFlag stop;
    Totals totals = execute(job, choose_hardware({.backend = Backend::cpu}, job), stop).progress.totals(0);
    for (; trials < 100'000'000; trials *= 2) {
        merge_sketches(totals.sketches, totals.sketches);
    }
    return totals;
}

/// Time passes for the workers and the network as assumed, and for the coordinator as measured.
class Simulation {
  public:
    Simulation(const Job& job, const Totals& sample, int gpus)
        : job_(job), sample_(sample), sketches_(pack(sample.sketches)), coordinator_(job, {}, stop_, {}) {
        coordinator_.add_workers(gpus);
        for (int gpu = 0; gpu < gpus; ++gpu) {
            const double speed = gpu_trials_per_s * (1 - (1 - slowest_share) * (gpu * 37 % gpus) / gpus);
            all_trials_per_s_ += speed;
            callers_.push({0, speed});
        }
    }

    void run_and_print() {
        const int gpus = count_of(callers_);
        while (!callers_.empty()) {
            const Caller next = callers_.top();
            callers_.pop();
            serve(next);
        }
        const double trials = coordinator_.finish().trials();
        fmt::print(
            "{:>5} GPUs, {:>4.0f} s: efficiency {:.3f}; {} tallies, each {} and {:.2f} ms; coordinator busy {:.0f}%\n",
            gpus, now_s_, trials / all_trials_per_s_ / now_s_, format_count(messages_),
            format_bytes(bytes_ / messages_), 1e3 * merging_s_ / messages_,
            100 * (merging_s_ + bytes_ / network_bytes_per_s) / now_s_);
    }

  private:
    struct Caller {
        double time_s;
        double trials_per_s;
        u64 wish = 32;
        Chunk done{};

        bool operator<(const Caller& other) const { return time_s > other.time_s; }
    };

    /// With the nodes that a worker would send.
    [[nodiscard]] std::string message_for(Chunk chunk) const {
        const auto block_trials = static_cast<u64>(job_.points[chunk.point].block_trials);
        const u64 end = divide_up(chunk.end(), block_trials);
        Tally tally{.chunk = chunk, .sketches = sketches_};
        for (u64 first = chunk.first_trial / block_trials; first < end; first = tally.blocks.nodes.back().end()) {
            u64 blocks = first < BlockTree::chained_blocks ? 1 : std::bit_floor(min(end, next_check(first)) - first);
            while (first % blocks != 0) {
                blocks /= 2;
            }
            tally.blocks.nodes.push_back({first, blocks, sample_.columns});
        }
        return pack(tally);
    }

    void hand_in(Chunk chunk) {
        const std::string message = message_for(chunk);
        const Stopwatch watch;
        Tally tally;
        unpack(message, tally);
        coordinator_.hand_in(std::move(tally));
        const double seconds = watch.seconds();
        merging_s_ += seconds;
        now_s_ += seconds + static_cast<double>(message.size()) / network_bytes_per_s;
        bytes_ += static_cast<double>(message.size());
        ++messages_;
    }

    void serve(Caller caller) {
        now_s_ = max(now_s_, caller.time_s);
        if (caller.done.trials > 0) {
            hand_in(caller.done);
        }
        const Order order = coordinator_.next_order({caller.wish});
        if (order.kind == Order::Kind::stop) {
            return;
        }
        caller.done = order.chunk;
        caller.time_s = now_s_ + 2 * latency_s + static_cast<double>(order.chunk.trials) / caller.trials_per_s;
        if (order.kind == Order::Kind::work) {
            caller.wish = next_wish(caller.wish, caller.trials_per_s * order.seconds / job_.points[0].block_trials);
        }
        callers_.push(caller);
    }

    const Job& job_;
    const Totals& sample_;
    std::string sketches_;
    StopFlag stop_;
    Coordinator coordinator_;
    std::priority_queue<Caller> callers_;
    double all_trials_per_s_ = 0;
    double now_s_ = 0;
    double merging_s_ = 0;
    double messages_ = 0;
    double bytes_ = 0;
};

}  // namespace

void print_coordinator_load(const Scenario& scenario, u64 sample_trials) {
    const Totals sample = sample_of(scenario, sample_trials);
    fmt::print("Simulated GPUs of up to {} trials/s, with tallies from {}:\n", format_count(gpu_trials_per_s),
               counted(static_cast<double>(sample_trials), "real trial"));
    for (const auto& [gpus, trials] :
         {std::pair(10, 1e9), std::pair(100, 1e11), std::pair(1000, 1e11), std::pair(1000, 1e12)}) {
        Scenario large = scenario;
        large.trials = static_cast<u64>(trials);
        Simulation(Job(large, Task::run), sample, gpus).run_and_print();
    }
}

}  // namespace skybid::bench
