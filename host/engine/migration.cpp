#include "host/engine/migration.hpp"

#include <algorithm>
#include <functional>

#include "host/engine/precision.hpp"

namespace skybid {
namespace {

template <class Declarations>
Names names_up_to(Since since, Declarations declarations) {
    std::erase_if(declarations, [&](const auto& declaration) { return declaration.since > since; });
    return names_of(declarations);
}

ColumnNames column_names(const Job& job, Since since) {
    const ModelInfo& info = job.scenario.info();
    if (job.task == Task::audit) {
        return {names_up_to(since, info.properties), {}};
    }
    return {names_up_to(since, info.metrics), names_up_to(since, info.series)};
}

/// Where each stored name stands today.
std::vector<int> find_places(const Names& stored, const Names& current) {
    std::vector<int> places;
    for (const std::string& name : stored) {
        places.push_back(find_name(current, name));
        if (places.back() == none) {
            reject("it holds {}, which only a newer skybid knows", excerpt(name));
        }
    }
    return places;
}

/// For each stored column of a point, today's.
class ColumnMap {
  public:
    ColumnMap(const ColumnNames& stored, const ColumnNames& current, const PointPlan& plan, Task task) : plan_(plan) {
        const int width = task == Task::audit ? Findings::columns : 1;
        std::vector<int> metrics;
        for (const int place : find_places(stored.metrics, current.metrics)) {
            // A point may report only the first of its model's metrics.
            for (int metric = place * width; metric < min((place + 1) * width, plan.columns.metrics); ++metric) {
                metrics.push_back(metric);
            }
        }
        add_metrics(metrics);
        if (task == Task::run) {
            sketch_count_ = count_of(places_);
            add_differences(metrics);
            add_series(find_places(stored.series, current.series));
        }
    }

    [[nodiscard]] bool fits(const Totals& stored) const {
        if (stored.trials == 0) {
            return stored.columns.empty() && stored.sketches.empty();
        }
        return stored.trials <= max_trials && stored.columns.size() == places_.size() &&
               count_of(stored.sketches) == sketch_count_ &&
               std::all_of(stored.sketches.begin(), stored.sketches.end(), std::mem_fn(&Sketch::is_whole));
    }

    [[nodiscard]] Totals apply(Totals stored) const {
        SKYBID_EXPECT(fits(stored));
        if (stored.trials == 0) {
            return stored;
        }
        Totals totals{stored.trials, std::vector<Moments>(plan_.column_count), std::vector<Sketch>(plan_.sketch_count)};
        for (int column = 0; column < count_of(places_); ++column) {
            totals.columns[places_[column]] = stored.columns[column];
        }
        for (int column = 0; column < sketch_count_; ++column) {
            totals.sketches[places_[column]] = std::move(stored.sketches[column]);
        }
        return totals;
    }

  private:
    void add_metrics(const std::vector<int>& metrics) {
        for (int slot = 0; slot < plan_.columns.schemes; ++slot) {
            for (const int metric : metrics) {
                places_.push_back(plan_.columns.metric(slot, metric));
            }
        }
    }

    void add_differences(const std::vector<int>& metrics) {
        for (int slot = 0; slot < plan_.columns.schemes; ++slot) {
            if (slot == plan_.columns.subject) {
                continue;
            }
            for (const int metric : metrics) {
                places_.push_back(plan_.columns.difference(slot, metric));
                places_.push_back(plan_.columns.difference(slot, metric) + 1);
            }
        }
    }

    void add_series(const std::vector<int>& series) {
        for (int slot = 0; slot < plan_.columns.schemes; ++slot) {
            for (const int index : series) {
                for (int step = 0; step < plan_.columns.steps; ++step) {
                    places_.push_back(plan_.columns.step(slot, index, step));
                }
            }
        }
    }

    const PointPlan& plan_;
    std::vector<int> places_;
    int sketch_count_ = 0;
};

/// Format 1 took a lack of spread for a narrow interval.
void judge_widths_again(PointProgress& point, const PointPlan& plan, int headline) {
    if (point.whole.trials == 0) {
        return;
    }
    const double width = relative_width(point.whole, plan.columns, headline);
    if (point.width < infinity) {
        point.width = width;
    }
    if (point.narrowest_before == 0 || width == infinity) {
        point.narrowest_before = infinity;
    }
}

void require_known_revisions(const PointProgress& point, const ModelInfo& info) {
    for (const RevisionStart start : point.revisions) {
        if (start.revision > info.revision.current) {
            reject("it holds trials of revision {} of {}, which only a newer skybid makes", start.revision, info.name);
        }
    }
}

[[noreturn]] void reject_shape() { reject("its statistics do not have the shape of this scenario's"); }

}  // namespace

Checkpoint blank_checkpoint(const Job& job) {
    return {.identity = identify(job.scenario), .names = column_names(job, Since::later)};
}

Checkpoint migrate(Checkpoint stored, const Job& job) {
    const ColumnNames names = stored.names.value_or(column_names(job, Since::first_release));
    const ColumnNames current = column_names(job, Since::later);
    if (stored.progress.size() != job.points.size()) {
        reject_shape();
    }
    for (int i = 0; i < count_of(job.points); ++i) {
        PointProgress& point = stored.progress[i];
        const auto block_trials = static_cast<u64>(job.points[i].block_trials);
        const ColumnMap map(names, current, job.points[i], job.task);
        require_known_revisions(point, job.scenario.info());
        if (!map.fits(point.whole) || !map.fits(point.tail) || point.whole.trials % block_trials != 0 ||
            point.tail.trials >= block_trials) {
            reject_shape();
        }
        point.whole = map.apply(std::move(point.whole));
        point.tail = map.apply(std::move(point.tail));
        if (!stored.names && job.task == Task::run) {
            judge_widths_again(point, job.points[i], headline_index(job.scenario.info()));
        }
    }
    if (stored.trial_log_bytes > 0 && names.metrics != current.metrics) {
        stored.older_log_parts.push_back({stored.trial_log_bytes, names.metrics});
    }
    stored.names = current;
    return stored;
}

}  // namespace skybid
