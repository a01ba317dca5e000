#include "host/engine/migration.hpp"

#include <algorithm>

#include "host/engine/precision.hpp"

namespace skybid {
namespace {

template <class Declarations>
Names names_up_to(Since since, Declarations declarations) {
    std::erase_if(declarations, [&](const auto& declaration) { return declaration.since > since; });
    return names_of(declarations);
}

ColumnNames column_names_up_to(Since since, const Job& job) {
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

[[noreturn]] void reject_shape() { reject("its statistics do not have the shape of this scenario's"); }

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

    /// They must be of the trials from the start of this block on.
    void apply(Statistics& stored, u64 first_block, u64 trials) const {
        const u64 end = first_block + divide_up<u64>(trials, plan_.block_trials);
        for (BlockTree::Node& node : stored.blocks.nodes) {
            if (node.blocks == 0) {
                node = {first_block, end - first_block, std::move(node.columns)};  // Of format 1 or 2.
            }
            if (node.first_block != first_block || node.blocks == 0 || node.blocks > end - first_block ||
                node.columns.size() != places_.size()) {
                reject_shape();
            }
            node.columns = placed(std::move(node.columns), plan_.column_count);
            first_block = node.end();
        }
        if (first_block != end || count_of(stored.sketches) != (trials > 0 ? sketch_count_ : 0)) {
            reject_shape();
        }
        stored.sketches = placed(std::move(stored.sketches), trials > 0 ? plan_.sketch_count : 0);
    }

  private:
    template <class Item>
    [[nodiscard]] std::vector<Item> placed(std::vector<Item> stored, int count) const {
        std::vector<Item> items(count);
        for (int column = 0; column < count_of(stored); ++column) {
            items[places_[column]] = std::move(stored[column]);
        }
        return items;
    }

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
    if (point.whole_trials == 0) {
        return;
    }
    const double width = relative_width(point.statistics.whole, plan.columns, headline);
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

}  // namespace

ColumnNames column_names(const Job& job) { return column_names_up_to(Since::later, job); }

Checkpoint blank_checkpoint(const Job& job) { return {.identity = identify(job.scenario), .names = column_names(job)}; }

void migrate_statistics(PointProgress& point, const ColumnNames& names, const Job& job, int index) {
    const PointPlan& plan = job.points[index];
    const ColumnMap map(names, column_names(job), plan, job.task);
    map.apply(point.statistics.whole, 0, point.whole_trials);
    map.apply(point.statistics.tail, point.whole_trials / plan.block_trials, point.tail_trials);
}

Checkpoint migrate(Checkpoint stored, const Job& job) {
    const ColumnNames names = stored.names.value_or(column_names_up_to(Since::first_release, job));
    const ColumnNames current = column_names(job);
    if (stored.progress.size() != count_of(job.points)) {
        reject_shape();
    }
    for (int i = 0; i < count_of(job.points); ++i) {
        PointProgress& point = stored.progress.points[i];
        const auto block_trials = static_cast<u64>(job.points[i].block_trials);
        require_known_revisions(point, job.scenario.info());
        if (point.whole_trials > max_trials || point.whole_trials % block_trials != 0 ||
            point.tail_trials >= block_trials) {
            reject_shape();
        }
        if (!point.is_shelved()) {
            migrate_statistics(point, names, job, i);
        }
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
