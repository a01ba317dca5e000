#include "bench/scaling.hpp"

#include <algorithm>
#include <functional>
#include <numeric>
#include <thread>
#include <tuple>

#include "bench/coordinator.hpp"
#include "host/base/format.hpp"
#include "host/base/output_file.hpp"
#include "host/engine/execute.hpp"
#include "host/engine/ranks.hpp"
#include "host/io/scenario_file.hpp"
#include "host/models/catalogue.hpp"
#include "kernels/core/stopwatch.hpp"

namespace skybid::bench {
namespace {

/// 1, 2, 4, ..., and `most`.
std::vector<int> doublings(int most) {
    std::vector<int> counts;
    for (int count = 1; count < 2 * most; count *= 2) {
        counts.push_back(min(count, most));
    }
    return counts;
}

class Experiments {
  public:
    Experiments(const Models& models, const std::string& source, double seconds, Cluster* cluster) : cluster_(cluster) {
        const ScenarioFile file(models, source);
        scenario_ = read_scenario(models, Field(file.document));
        scenario_.sweep.clear();
        scenario_.data = {};
        trials_ = trials_for(scenario_, {.threads = 1}, seconds);
        seconds_ = seconds;
    }

    std::vector<Measurement> run() {
        const std::vector<Gpu> gpus = survey_gpus().gpus;
        scale("threads", usable_cores(), [](int count) { return HardwareRequest{.threads = count}; });
        scale("gpus", count_of(gpus), [](int count) {
            HardwareRequest request{.backend = Backend::cuda, .gpus = std::vector<int>(count)};
            std::iota(request.gpus.begin(), request.gpus.end(), 0);
            return request;
        });
        scale("ranks", cluster_ != nullptr ? cluster_->size : 0, [&](int count) {
            return HardwareRequest{.threads = max(1, usable_cores() / cluster_->share.sharing_cores), .ranks = count};
        });
        for (const int batch : {1, 8, 64, 512, 4096}) {
            add({"batch", "", static_cast<double>(batch)}, scenario_, {.threads = 1, .batch = batch}, trials_);
        }
        for (const int factor : {1, 2, 5, 10}) {
            const Scenario larger = enlarged(factor);
            add({"market_size", "", static_cast<double>(factor)}, larger, {.threads = 1},
                trials_for(larger, {.threads = 1}, seconds_));
        }
        return measurements_;
    }

    void print_coordinator_cost() const {
        print_coordinator_load(scenario_, trials_for(scenario_, {.backend = Backend::cpu}, 8 * seconds_));
    }

  private:
    [[nodiscard]] Measurement measure(Scenario scenario, const HardwareRequest& request, u64 trials) const {
        scenario.trials = trials;
        const Job job(scenario, Task::run);
        const Hardware hardware = choose_hardware(request, job, request.ranks > 0 ? cluster_->share : NodeShare());
        StopFlag stop;
        const Stopwatch watch;
        const Execution done =
            execute(job, hardware, stop, {.cluster = request.ranks > 0 ? cluster_ : nullptr, .request = request});
        return {.trials = static_cast<double>(trials),
                .blocks = static_cast<double>(trials) / job.points[0].block_trials,
                .seconds = watch.seconds(),
                .split = done.effort};
    }

    [[nodiscard]] u64 trials_for(const Scenario& scenario, const HardwareRequest& request, double seconds) const {
        for (u64 trials = 1;; trials *= 4) {
            if (const double taken = measure(scenario, request, trials).seconds; taken > seconds / 16 && trials > 1) {
                return max<u64>(1, static_cast<u64>(static_cast<double>(trials) * seconds / taken));
            }
        }
    }

    void add(const Measurement& label, const Scenario& scenario, const HardwareRequest& request, u64 trials) {
        Measurement done = measure(scenario, request, trials);
        std::tie(done.experiment, done.mode, done.value) = std::tie(label.experiment, label.mode, label.value);
        const auto first = std::find_if(measurements_.begin(), measurements_.end(), [&](const Measurement& m) {
            return m.experiment == done.experiment && m.mode == done.mode;
        });
        done.efficiency = done.mode.empty() ? undefined
                          : first == measurements_.end()
                              ? 1
                              : done.trials / done.seconds / done.value / (first->trials / first->seconds);
        fmt::print("{:<12} {:<6} {:>5}  {:>12} trials/s{}\n", done.experiment, done.mode, done.value,
                   format_count(done.trials / done.seconds),
                   done.mode.empty() ? "" : fmt::format("  efficiency {:.3f}", done.efficiency));
        measurements_.push_back(done);
    }

    void scale(const char* experiment, int most, const std::function<HardwareRequest(int)>& request_for) {
        const u64 trials = most > 0 ? trials_for(scenario_, request_for(1), seconds_) : 0;
        for (const std::string mode : {"strong", "weak"}) {
            for (const int count : doublings(most)) {
                add({experiment, mode, static_cast<double>(count)}, scenario_, request_for(count),
                    trials * (mode == "weak" ? count : 2));
            }
        }
    }

    /// A model's first two parameters count the two sides of its market.
    [[nodiscard]] Scenario enlarged(int factor) const {
        Scenario larger = scenario_;
        for (const ParameterInfo& side : std::span(scenario_.info().parameters).first(2)) {
            larger.parameters.set(
                side.name,
                static_cast<i64>(min(side.bounds.high, factor * scenario_.parameters.at(side.name).number())));
        }
        return larger;
    }

    Cluster* cluster_;
    Scenario scenario_;
    u64 trials_ = 0;
    double seconds_ = 0;
    std::vector<Measurement> measurements_;
};

int run(const Names& arguments) {
    const Models models = all_models();
    const std::unique_ptr<Cluster> cluster = Cluster::join();
    if (cluster && cluster->rank > 0) {
        StopFlag stop;
        follow(
            *cluster, [&](const auto& /*externals*/) { return Models(models); }, stop);
        return 0;
    }
    int status = 0;
    try {
        const double seconds = arguments.size() == 3 ? parse_number(arguments[2]).value_or(0) : 2;
        if (arguments.size() < 2 || arguments.size() > 3 || seconds <= 0) {
            reject("usage: [mpirun -n N --bind-to none] skybid_scaling SCENARIO FOLDER [SECONDS A RUN]");
        }
        make_folder(arguments[1]);
        Experiments experiments(models, arguments[0], seconds, cluster.get());
        write_scaling(experiments.run(), arguments[1]);
        experiments.print_coordinator_cost();
    } catch (const std::exception& error) {
        fmt::print(stderr, "error: {}\n", error.what());
        status = 1;
    }
    if (cluster) {
        dismiss_ranks(*cluster);
    }
    return status;
}

}  // namespace
}  // namespace skybid::bench

int main(int argc, char** argv) { return skybid::bench::run({argv + 1, argv + argc}); }  // NOLINT(*-exception-escape)
