#include <functional>
#include <utility>

#include "bench/support.hpp"
#include "host/engine/execute.hpp"
#include "tests/reference/bargaining.hpp"
#include "tests/reference/double_auction.hpp"
#include "tests/reference/mission_planning.hpp"
#include "tests/reference/procurement.hpp"
#include "tests/reference/stackelberg.hpp"

namespace skybid::bench {
namespace {

/// The reference's whole trial: it draws a market, clears it, and updates each metric's running mean and spread.
/// Markets differ in cost, so even the shortest repetition takes `count` of them.
Contender reference_trials(const std::function<reference::Metrics(reference::Generator&)>& trial, u64 count) {
    return [trial, count](benchmark::State& /*state*/) {
        return [trial, count, random = reference::Generator(1),
                moments = std::vector<Moments>(20)]() mutable {  // NOLINT(cert-msc*): repeatable on purpose
            for (u64 done = 0; done < count; ++done) {
                const reference::Metrics metrics = trial(random);
                for (std::size_t i = 0; i < metrics.size(); ++i) {
                    moments[i].merge({1, metrics[i], 0, metrics[i], metrics[i], 0});
                }
            }
            benchmark::DoNotOptimize(moments.data());
            return static_cast<double>(count);
        };
    };
}

void add_model(const std::string& group, const std::string& model, const std::string& scheme,
               const std::string& changes, u64 trials,
               const std::function<reference::Metrics(reference::Generator&)>& trial) {
    add(fmt::format("trial/{}/reference", group), reference_trials(trial, min<u64>(trials / 2, 8)), many_repetitions);
    for (const Device device : back_ends()) {
        add(fmt::format("trial/{}/{}", group, name_of(device)), whole_trials(model, scheme, changes, trials, device),
            many_repetitions);
    }
}

Contender on_threads(int threads) {
    return [threads](benchmark::State& /*state*/) {
        Scenario scenario = scenario_of("double_auction");
        scenario.trials = 50'000;
        return [job = Job(scenario, Task::run), threads] {
            StopFlag stop;
            return execute(job, choose_hardware({.backend = Backend::cpu, .threads = threads}, job), stop)
                .progress.trials();
        };
    };
}

/// A model's default run as a user gets it, on all threads, but for writing its files.
Contender default_run(const std::string& model, const HardwareRequest& request, u64 times) {
    return [=](benchmark::State& state) {
        Scenario scenario = scenario_of(model);
        scenario.trials = times * scenario.info().default_trials;
        return [job = Job(scenario, Task::run), request, &state] {
            StopFlag stop;
            const Execution done = execute(job, choose_hardware(request, job), stop);
            state.counters["host_share"] = done.effort.host_share();
            return done.progress.trials();
        };
    };
}

void add_default_runs(const std::string& model) {
    constexpr u64 filling_times = 64;  // A default run is too short to fill a GPU.
    for (const Device device : back_ends()) {
        for (const auto& [matching, name] : {std::pair(Matching::host, "host"), std::pair(Matching::device, "device"),
                                             std::pair(Matching::automatic, "auto")}) {
            const std::string title = fmt::format("default/{}/{}_{}", model, name_of(device), name);
            if (device.is_gpu()) {
                const HardwareRequest request{.backend = Backend::cuda, .matching = matching, .gpus = {device.gpu}};
                add(title, default_run(model, request, 1), 2);
                add(title + "_long", default_run(model, request, filling_times), 1);
            } else if (matching != Matching::automatic) {
                add(title, default_run(model, {.backend = Backend::cpu, .matching = matching}, 1), 2);
            }
        }
    }
}

}  // namespace

void add_trial_benchmarks() {
    namespace ref = reference;
    using ref::Generator;
    for (const char* model : {"double_auction", "stackelberg", "procurement", "bargaining", "mission_planning"}) {
        add_default_runs(model);
    }
    add_model("double_auction", "double_auction", "sbda_ld", "{}", 4096,
              [](Generator& r) { return ref::double_auction::solve({}, ref::double_auction::draw(r), "sbda_ld"); });
    add_model("stackelberg", "stackelberg", "dara", "{}", 128,
              [](Generator& r) { return ref::stackelberg::solve({}, ref::stackelberg::draw(r), {"dara"})[0]; });
    add("trial/stackelberg/cpu_exact_pricing", whole_trials("stackelberg", "dara", "{pricing = 'exact'}", 128));
    add_model("procurement", "procurement", "ptero", "{}", 16,
              [](Generator& r) { return ref::procurement::solve({}, ref::procurement::draw(r), "ptero"); });
    add_model(
        "procurement_round_25x75", "procurement", "ptero", "{uavs = 25, users = 75, slots = 1, active_share = 1}", 256,
        [](Generator& r) { return ref::procurement::solve({}, ref::procurement::draw(r, 25, 75, 1, 1), "ptero"); });
    add_model("bargaining", "bargaining", "tjcct", "{}", 64,
              [](Generator& r) { return ref::bargaining::solve({}, ref::bargaining::draw(r), "tjcct"); });
    add_model("mission_planning", "mission_planning", "joint", "{}", 16,
              [](Generator& r) { return ref::mission_planning::solve({}, ref::mission_planning::draw(r), "joint"); });
    add("planner/joint", whole_trials("mission_planning", "joint", "{}", 16));
    add("planner/joint_least_flight", whole_trials("mission_planning", "joint", "{least_flight = true}", 2));
    add("planner/alternating_from_tour", whole_trials("mission_planning", "alternating", "{}", 2));
    add("planner/alternating_from_base", whole_trials("mission_planning", "alternating", "{start_path = 'base'}", 2));

    for (const auto& [model, trials] : {std::pair("double_auction", 1024), std::pair("stackelberg", 128)}) {
        add(fmt::format("consensus/{}/off", model), whole_trials(model, "", "{}", trials), many_repetitions);
        add(fmt::format("consensus/{}/on", model), whole_trials(model, "", "{consensus = true}", trials),
            many_repetitions);
    }
    // Each is a whole default trial, with all of its schemes.
    for (const auto& [model, trials] :
         {std::pair("double_auction", 2048), std::pair("stackelberg", 128), std::pair("bargaining", 64)}) {
        for (const auto& [name, changes] :
             {std::pair("paper", "{}"), std::pair("urban_rician", "{channel = 'urban', fading = 'rician'}"),
              std::pair("umi_av_rician_shadowed", "{channel = 'umi_av', fading = 'rician', shadowing = 'standard'}"),
              std::pair("urban_nakagami", "{channel = 'urban', fading = 'nakagami'}")}) {
            add(fmt::format("channel/{}/{}", model, name), whole_trials(model, "", changes, trials), many_repetitions);
        }
    }
    add("threads/1", on_threads(1));
    add("threads/2", on_threads(2));
}

}  // namespace skybid::bench
