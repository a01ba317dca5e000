#include <map>
#include <utility>

#include "bench/rigs.hpp"
#include "kernels/core/launch.hpp"
#include "kernels/core/stopwatch.hpp"

namespace skybid::bench {
namespace {

/// The satisfaction kernel's own source, one lane at a time.
struct ScalarSatisfaction {
    struct Team : CpuTeam {
        using CpuTeam::CpuTeam;

        template <class Body>
        static void for_each(int count, Body body) {
            for (int i = 0; i < count; ++i) {
                body(i);
                asm("");  // Emits nothing, and no loop that holds it is vectorised.
            }
        }

        template <class Body>
        static void for_each(int rows, int columns, Body body) {
            spread(rows, [&](int r) { for_each(columns, [&](int c) { body(r, c); }); });
        }
    };

    double_auction::Satisfaction kernel;

    void operator()(Stream& stream, int count) const {
        Team team(stream.scratch(scratch_bytes(kernel)));
        vectorised(stream.device().instructions, [&] {
            const double_auction::Satisfaction own = kernel;
            CpuTeam::spread(count, [&](int community) { own(team, community); });
        });
    }
};

/// The kernel works in place, so it is timed on its own output, which costs the same.
Contender satisfaction(Device device, bool scalar) {
    return [=](benchmark::State& /*state*/) {
        return [rig = std::make_shared<AuctionRig>(device), scalar] {
            scalar ? ScalarSatisfaction{rig->store.satisfaction_kernel()}(*rig->stream, rig->count)
                   : rig->store.launch_satisfaction(rig->count);
            rig->stream->wait();
            return static_cast<double>(rig->count);
        };
    };
}

/// Every kernel of a model within whole batches, in microseconds a community.
Contender each_kernel(const std::string& model, const std::string& scheme, const std::string& changes, Device device) {
    return [=](benchmark::State& state) {
        const Job job(scenario_of(model, scheme, changes), Task::run);
        const int count = device.is_gpu() ? 1024 : 16;
        const std::shared_ptr<Stream> stream = open_stream(device);
        const std::shared_ptr<Batch> batch(
            job.scenario.model->make_batch(job.scenario.setup(0), *stream, count).release(),
            [stream](Batch* done) { delete done; });
        const auto seconds = std::make_shared<std::map<std::string, double>>();
        stream->on_launch = [seconds, own = stream.get()](const char* kernel) {
            own->wait();
            (*seconds)[kernel] += std::exchange(own->kernel_seconds, 0);
        };
        return [=, &state, row = Row(job.points[0].columns), first = u64{0}]() mutable {
            batch->start(std::exchange(first, first + count), count);
            batch->finish();
            batch->measure(0, row);
            for (const auto& [kernel, spent] : *seconds) {
                state.counters[kernel] = 1e6 * spent / static_cast<double>(first);
            }
            return static_cast<double>(count);
        };
    };
}

}  // namespace

void add_kernel_benchmarks() {
    add("kernel/satisfaction/scalar", satisfaction({}, true));
    for (const Device device : back_ends()) {
        add("kernel/satisfaction/" + name_of(device), satisfaction(device, false));
        add("kernel/genetic_pricing/" + name_of(device), [device](benchmark::State&) {
            return [rig = std::make_shared<PricingRig>(device, "genetic")] { return rig->search(); };
        });
        add("kernels/double_auction/" + name_of(device), each_kernel("double_auction", "bda", "{}", device));
        add("kernels/stackelberg/" + name_of(device), each_kernel("stackelberg", "dara", "{}", device));
        add("kernels/stackelberg_exact/" + name_of(device),
            each_kernel("stackelberg", "dara", "{pricing = 'exact'}", device));
        add("kernels/procurement/" + name_of(device), each_kernel("procurement", "ptero", "{}", device));
        add("kernels/bargaining/" + name_of(device), each_kernel("bargaining", "tjcct", "{}", device));
    }
}

}  // namespace skybid::bench
