#pragma once

#include <string>
#include <vector>

#include "host/engine/tally.hpp"

namespace skybid::bench {

/// One timed run.
struct Measurement {
    std::string experiment;  ///< What is varied: "threads".
    std::string mode;        ///< "strong" keeps the work, "weak" grows it with the value, and "" has no such thing.
    double value = 0;
    double trials = 0;
    double blocks = 0;
    double seconds = 0;
    double efficiency = 1;  ///< Throughput for each unit of the value, over that of the first run.
    Effort split;
};

/// Writes scaling.csv, and charts of throughput, efficiency and where the time goes.
void write_scaling(const std::vector<Measurement>& measurements, const std::string& folder);

}  // namespace skybid::bench
