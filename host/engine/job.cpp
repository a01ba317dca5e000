#include "host/engine/job.hpp"

#include "host/base/format.hpp"
#include "host/base/memory_limit.hpp"
#include "host/stats/moments.hpp"
#include "kernels/core/stop_flag.hpp"

namespace skybid {
namespace {

std::string name_point(const Scenario& scenario, int point) {
    const Names parts = scenario.assignments(point);
    return parts.empty() ? "" : "at " + join(parts) + ": ";
}

Shape checked_shape(const Scenario& scenario, int point) {
    try {
        Shape shape = scenario.model->shape(scenario.setup(point));
        require_memory(shape.least_bytes(), "one market of this size");
        return shape;
    } catch (const InputError& error) {
        reject("{}: {}{}", scenario.source, name_point(scenario, point), error.what());
    }
}

std::vector<int> default_schemes(const Scenario& scenario, const StopFlag* stop) {
    std::vector<int> schemes = usual_schemes(scenario.info());
    for (int point = 0; point < scenario.point_count(); ++point) {
        check_stop(stop);
        const Names slow = checked_shape(scenario, point).slow_schemes;
        std::erase_if(schemes,
                      [&](int scheme) { return find_name(slow, scenario.info().schemes[scheme].name) != none; });
    }
    return schemes;
}

}  // namespace

PointPlan plan_point(const ModelInfo& info, int schemes, int subject_slot, const Shape& shape, Task task) {
    PointPlan plan{.block_trials = shape.block_trials,
                   .cpu_batch = shape.cpu_batch,
                   .bytes_per_trial = shape.bytes_per_trial,
                   .working_bytes = shape.working_bytes};
    if (task == Task::audit) {
        plan.columns = {.schemes = schemes, .metrics = count_of(info.properties) * Findings::columns};
        plan.column_count = plan.columns.metric_count();
        plan.block_trials = max(1, shape.block_trials / 64);  // An audit clears each market hundreds of times.
    } else {
        plan.least_batch = shape.least_batch;
        plan.columns = {schemes, shape.metrics, count_of(info.series), shape.steps, subject_slot};
        plan.column_count = plan.columns.count();
        plan.sketch_count = plan.columns.metric_count();
    }
    return plan;
}

Job::Job(Scenario given, Task wanted, const StopFlag* stop) : scenario(std::move(given)), task(wanted) {
    if (scenario.schemes.empty()) {
        scenario.schemes = default_schemes(scenario, stop);
    }
    if (scenario.trials == 0) {
        scenario.trials = task == Task::run ? scenario.info().default_trials : scenario.info().default_audit_trials;
    }
    constexpr int most_warnings = 5;
    double result_bytes = 0;
    for (int point = 0; point < scenario.point_count(); ++point) {
        check_stop(stop);
        const Shape shape = checked_shape(scenario, point);
        points.push_back(plan_point(scenario.info(), count_of(scenario.schemes), scenario.subject_slot(), shape, task));
        // Only the tables grow with the points: a row for each metric, comparison and step of a series.
        const PointPlan& plan = points.back();
        result_bytes += 1000 + 150.0 * plan.columns.metric_count() + 80.0 * plan.column_count;
        for (const std::string& warning : shape.warnings) {
            if (count_of(warnings) < most_warnings && find_name(warnings, warning) == none) {
                warnings.push_back(warning);
            }
        }
    }
    require_memory(result_bytes,
                   fmt::format("{}: a sweep of {}", scenario.source, counted(scenario.point_count(), "point")));
}

}  // namespace skybid
