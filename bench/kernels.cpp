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

/// Every kernel of a model's default schemes within whole batches, in microseconds a community.
Contender each_kernel(const std::string& model, const std::string& changes, Device device) {
    struct Kernels {
        Job job;
        int count;
        std::unique_ptr<Stream> stream;
        std::unique_ptr<Stream> host = open_stream({});
        Sheet sheet{*stream, *host, Matching::device, job.points[0].rows(), count};
        std::unique_ptr<Batch> batch = job.scenario.model->make_batch(job.scenario.setup(0), *stream, count);
        std::map<std::string, double> seconds;
        u64 trials = 0;

        Kernels(const Scenario& scenario, Device on)
            : job(scenario, Task::run), count(on.is_gpu() ? 4096 : 16), stream(open_stream(on)) {
            stream->on_launch = [this](const char* kernel) {
                stream->wait();
                seconds[kernel] += std::exchange(stream->kernel_seconds, 0);
            };
        }
    };
    return [=](benchmark::State& state) {
        return [rig = std::make_shared<Kernels>(scenario_of(model, "", changes), device), &state] {
            rig->batch->start(std::exchange(rig->trials, rig->trials + rig->count), rig->count);
            rig->batch->start_measuring(rig->sheet);
            rig->batch->finish_measuring(rig->sheet);
            for (const auto& [kernel, spent] : rig->seconds) {
                state.counters[kernel] = 1e6 * spent / static_cast<double>(rig->trials);
            }
            return static_cast<double>(rig->count);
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
        for (const std::string model : {"double_auction", "stackelberg", "procurement", "bargaining"}) {
            add(fmt::format("kernels/{}/{}", model, name_of(device)), each_kernel(model, "{}", device));
        }
        add("kernels/stackelberg_exact/" + name_of(device), each_kernel("stackelberg", "{pricing = 'exact'}", device));
    }
}

}  // namespace skybid::bench
