#include "bench/support.hpp"

#include <tbb/global_control.h>

#include <optional>

#include "host/base/bytes.hpp"
#include "host/engine/worker.hpp"
#include "host/io/overrides.hpp"
#include "host/io/toml.hpp"
#include "host/models/catalogue.hpp"

namespace skybid::bench {

void add(const std::string& name, const Contender& contender, int repetitions) {
    const auto run = [contender](benchmark::State& state) {
        const std::function<double()> work = contender(state);
        work();  // Workspaces grow to their size.
        double items = 0;
        while (state.KeepRunning()) {
            items += work();
        }
        state.counters["items"] = items;
    };
    benchmark::RegisterBenchmark(name.c_str(), run)
        ->Repetitions(repetitions)
        ->UseRealTime()
        ->Unit(benchmark::kMicrosecond);
}

std::vector<Device> back_ends() {
    std::vector<Device> devices{{}};
    for (const Gpu& gpu : survey_gpus().gpus) {
        if (gpu.problem.empty()) {
            devices.push_back(Device{gpu.index});
        }
    }
    return devices;
}

std::string name_of(Device device) { return device.is_gpu() ? fmt::format("gpu{}", device.gpu) : "cpu"; }

Scenario scenario_of(const std::string& model, const std::string& schemes, const std::string& changes) {
    static const Models models = all_models();
    const Document document{model, Node::Table{{"model", model}, {"parameters", parse_toml_value(changes)}}};
    Scenario scenario = read_scenario(models, Field(document));
    apply_overrides(scenario, {.schemes = schemes.empty() ? std::nullopt : std::optional(schemes)});
    return scenario;
}

Contender whole_trials(const std::string& model, const std::string& schemes, const std::string& changes, u64 trials,
                       Device device) {
    struct Rig {
        Job job;
        Hardware hardware;
        StopFlag stop;
        Worker worker;
        tbb::global_control one_thread{tbb::global_control::max_allowed_parallelism, 1};
        Totals totals;
        u64 next_trial = 0;

        Rig(const Scenario& scenario, Device on)
            : job(scenario, Task::run),
              hardware(choose_hardware({.backend = Backend::cpu, .threads = 1}, job)),
              worker(job, hardware, on, stop) {}
    };
    return [=](benchmark::State& state) {
        Scenario scenario = scenario_of(model, schemes, changes);
        scenario.trials = device.is_gpu() ? 64 * trials : trials;
        const auto rig = std::make_shared<Rig>(scenario, device);
        state.counters["kB"] = rig->job.points[0].bytes_per_trial / 1000;
        return [rig, count = scenario.trials] {
            const Tally tally = rig->worker.run({0, rig->next_trial, count});
            std::vector<Sketch> sketches;
            unpack(tally.sketches, sketches);
            tally.blocks.add_to(rig->totals.columns);
            merge_sketches(rig->totals.sketches, std::move(sketches));
            rig->next_trial += round_up<u64>(count, rig->job.points[0].block_trials);
            return static_cast<double>(count);
        };
    };
}

}  // namespace skybid::bench
