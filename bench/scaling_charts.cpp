#include <array>
#include <map>
#include <numeric>

#include "bench/scaling.hpp"
#include "host/base/output_file.hpp"
#include "host/io/csv.hpp"
#include "host/report/plot.hpp"

namespace skybid::bench {
namespace {

void write_csv(const std::vector<Measurement>& measurements, const std::string& path) {
    std::string csv =
        "experiment,mode,value,trials,blocks,seconds,trials_per_second,efficiency,kernels_s,copies_s,host_s,merging_"
        "s\n";
    for (const Measurement& m : measurements) {
        csv += CsvLine()
                   .texts({m.experiment, m.mode})
                   .numbers({m.value, m.trials, m.blocks, m.seconds, m.trials / m.seconds, m.efficiency,
                             m.split.kernels_s, m.split.copies_s, m.split.host_s, m.split.merging_s})
                   .end();
    }
    write_file(path, csv);
}

std::vector<Plot> charts_of(const std::string& experiment, const std::vector<Measurement>& runs) {
    const auto chart = [&](const std::string& name, const char* y_label) {
        return Plot{.name = experiment + "_" + name,
                    .title = y_label,
                    .x_label = experiment,
                    .y_label = y_label,
                    .panels = {{}}};
    };
    Plot throughput = chart("throughput", "trials a second");
    Plot efficiency = chart("efficiency", "efficiency");
    Plot split = chart("time", "share of the threads' time");
    efficiency.marked_y = 1;
    std::vector<Layer>& parts = split.panels[0].layers = {{Mark::line, "kernels", 0, {}},
                                                          {Mark::line, "copies", 1, {}},
                                                          {Mark::line, "host matching", 2, {}},
                                                          {Mark::line, "merging", 3, {}}};
    for (const Measurement& run : runs) {
        for (Plot* plot : {&throughput, &efficiency}) {
            std::vector<Layer>& layers = plot->panels[0].layers;
            if (layers.empty() || layers.back().label != run.mode) {
                layers.push_back({Mark::line, run.mode, count_of(layers), {}});
            }
            layers.back().add(run.value, plot == &throughput ? run.trials / run.seconds : run.efficiency);
        }
        const std::array seconds{run.split.kernels_s, run.split.copies_s, run.split.host_s, run.split.merging_s};
        for (int part = 0; part < count_of(seconds) && run.mode != "weak"; ++part) {
            parts[part].add(run.value, seconds[part] / std::accumulate(seconds.begin(), seconds.end(), 0.0));
        }
    }
    return runs[0].mode.empty() ? std::vector{throughput, split} : std::vector{throughput, efficiency, split};
}

}  // namespace

void write_scaling(const std::vector<Measurement>& measurements, const std::string& folder) {
    write_csv(measurements, folder + "/scaling.csv");
    std::map<std::string, std::vector<Measurement>> by_experiment;
    for (const Measurement& measurement : measurements) {
        by_experiment[measurement.experiment].push_back(measurement);
    }
    for (const auto& [experiment, runs] : by_experiment) {
        write_plots(charts_of(experiment, runs), folder);
    }
}

}  // namespace skybid::bench
