#pragma once

#include "host/engine/scenario.hpp"

namespace skybid {

enum class Task : u32 { run, audit };

/// How a point's trials are laid out and grouped.
struct PointPlan {
    Columns columns;  ///< For an audit, each scheme's "metrics" are its findings.
    int column_count = 0;
    int sketch_count = 0;  ///< Leading columns that have quantiles.
    int block_trials = 1;
    int cpu_batch = 0;
    int least_batch = 1;
    double bytes_per_trial = 0;
    double working_bytes = 0;

    /// Their layout alone.
    [[nodiscard]] Rows rows() const { return {columns, column_count}; }
};

/// A scenario that is ready to run: every point is checked, and planned.
struct Job {
    Job(Scenario given, Task wanted, const StopFlag* stop = nullptr);

    Scenario scenario;
    Task task;
    double precision = 0;  ///< Relative half-width at which a point stops; 0 for never.
    bool keep_trials = false;
    std::vector<PointPlan> points;
    Names warnings;
};

[[nodiscard]] PointPlan plan_point(const ModelInfo& info, int schemes, int subject_slot, const Shape& shape, Task task);

}  // namespace skybid
