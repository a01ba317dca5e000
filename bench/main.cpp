#include <map>

#include "bench/support.hpp"
#include "host/base/format.hpp"

namespace skybid::bench {
namespace {

/// Prints one table at the end, of each benchmark's best repetition.
class Summary final : public benchmark::BenchmarkReporter {
  public:
    bool ReportContext(const Context& /*context*/) override {
        fmt::print("{}, {}\n", cpu_name(), skybid::name_of(best_instruction_set()));
        return true;
    }

    void ReportRuns(const std::vector<Run>& runs) override {
        for (const Run& run : runs) {
            if (run.run_type != Run::RT_Iteration) {
                continue;
            }
            const double seconds = run.real_accumulated_time / run.counters.at("items");
            Result& best = results_[run.family_index];
            if (best.name.empty() || seconds < best.seconds) {
                best = {run.run_name.function_name, seconds, ""};
                for (const auto& [name, counter] : run.counters) {
                    best.notes += name == "items" ? "" : fmt::format("{} {:.3g}  ", name, counter.value);
                }
            }
        }
    }

    void Finalize() override {
        std::vector<Names> rows{{"benchmark", "microseconds", "speed-up", ""}};
        std::map<std::string, double> firsts;
        for (const auto& entry : results_) {
            const Result& result = entry.second;
            const double first =
                firsts.emplace(result.name.substr(0, result.name.rfind('/')), result.seconds).first->second;
            rows.push_back({result.name, fmt::format("{:.4g}", 1e6 * result.seconds),
                            first == result.seconds ? "" : fmt::format("{:.3g}", first / result.seconds),
                            result.notes});
        }
        fmt::print("{}", format_table(rows, 4));
    }

  private:
    struct Result {
        std::string name;
        double seconds = 0;
        std::string notes;
    };

    std::map<i64, Result> results_;
};

}  // namespace
}  // namespace skybid::bench

int main(int argc, char** argv) {
    benchmark::Initialize(&argc, argv);
    if (benchmark::ReportUnrecognizedArguments(argc, argv)) {
        return 2;
    }
    skybid::bench::add_trial_benchmarks();
    skybid::bench::add_kernel_benchmarks();
    skybid::bench::Summary summary;
    return benchmark::RunSpecifiedBenchmarks(&summary) > 0 ? 0 : 1;
}
