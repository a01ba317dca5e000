#include "host/engine/coordinator.hpp"

#include <algorithm>

#include "host/base/bytes.hpp"
#include "host/engine/precision.hpp"
#include "kernels/core/stopwatch.hpp"

namespace skybid {
namespace {

constexpr std::size_t early_bytes_limit = 128 << 20;

/// From all workers together, if there are many. It sets how long their chunks are.
constexpr double tallies_per_second = 100;

bool is_precise(const Job& job, double width) { return job.precision > 0 && width <= job.precision; }

void note_revision(PointProgress& point, RevisionStart start) {
    // A part-block that is done again changes hands.
    std::erase_if(point.revisions, [&](RevisionStart old) { return old.first_trial >= start.first_trial; });
    if (point.revisions.empty() || point.revisions.back().revision != start.revision) {
        point.revisions.push_back(start);
    }
}

std::size_t statistics_bytes(const Tally& tally) {
    std::size_t bytes = tally.sketches.size();
    for (const BlockTree::Node& node : tally.blocks.nodes) {
        bytes += node.columns.size() * sizeof(Moments);
    }
    return bytes;
}

std::size_t bytes_of(const Tally& tally) { return statistics_bytes(tally) + tally.rows.size() * sizeof(double); }

}  // namespace

bool can_continue(const Job& job, const Progress& progress) {
    return std::none_of(progress.points.begin(), progress.points.end(), [&](const PointProgress& point) {
        return point.trials() > job.scenario.trials || is_precise(job, point.narrowest_before) ||
               (is_precise(job, point.width) && point.tail_trials > 0);
    });
}

Coordinator::Coordinator(const Job& job, Progress progress, StopFlag& stop, Listener listener)
    : job_(job),
      stop_(stop),
      listener_(std::move(listener)),
      headline_(headline_index(job.scenario.info())),
      progress_(std::move(progress)) {
    progress_.points.resize(job.points.size());
    for (int point = 0; point < progress_.size(); ++point) {
        // A part-block stays until the block that replaces it is merged, but does not count as done.
        trials_done_ += static_cast<double>(is_done(point) ? progress_.points[point].trials()
                                                           : progress_.points[point].whole_trials);
        trials_in_all_ += static_cast<double>(is_done(point) ? progress_.points[point].trials() : job.scenario.trials);
        progress_.close(point);
    }
    cursor_.first_trial = progress_.points[0].whole_trials;
}

bool Coordinator::is_done(u64 point) const {
    return progress_.points[point].trials() == job_.scenario.trials || is_precise(job_, progress_.points[point].width);
}

void Coordinator::add_workers(int count) {
    const std::lock_guard lock(mutex_);
    workers_ += count;
}

void Coordinator::hand_in(Tally tally) {
    const std::lock_guard lock(mutex_);
    const Stopwatch watch;
    effort_.add(tally.effort);
    accept(std::move(tally));
    effort_.merging_s += watch.seconds();
    if (listener_.on_progress) {
        listener_.on_progress(progress_, trials_done_, trials_in_all_);
    }
}

void Coordinator::accept(Tally tally) {
    SKYBID_EXPECT(tally.chunk.point < job_.points.size() && tally.chunk.end() <= job_.scenario.trials);
    const u64 point = tally.chunk.point;
    early_bytes_ += bytes_of(tally);
    latest_bytes_ = statistics_bytes(tally);
    const std::pair key(point, tally.chunk.first_trial);
    early_.emplace(key, std::move(tally));
    for (auto next = early_.lower_bound({point, 0}); next != early_.end() && next->first.first == point;) {
        // What lies past a point's stop is dropped.
        if (!is_done(point) && next->first.second != progress_.points[point].whole_trials) {
            break;
        }
        early_bytes_ -= bytes_of(next->second);
        Tally ready = std::move(next->second);
        next = early_.erase(next);
        if (!is_done(point)) {
            merge(std::move(ready));
        }
    }
}

void Coordinator::merge(Tally tally) {
    const auto index = static_cast<int>(tally.chunk.point);
    const PointPlan& plan = job_.points[index];
    const auto block_trials = static_cast<u64>(plan.block_trials);
    PointProgress& point = progress_.points[index];
    SKYBID_EXPECT(tally.chunk.first_trial == point.whole_trials);
    progress_.open(index);
    std::vector<Sketch> sketches;
    unpack(tally.sketches, sketches);
    if (listener_.on_tally) {
        listener_.on_tally(tally);
    }
    note_revision(point, {job_.scenario.info().revision.current, tally.chunk.first_trial});
    if (tally.chunk.trials < block_trials) {
        point.tail_trials = tally.chunk.trials;
        point.statistics.tail = {std::move(tally.blocks), std::move(sketches)};
    } else {
        point.tail_trials = 0;
        point.statistics.tail = {};
        Statistics& whole = point.statistics.whole;
        merge_sketches(whole.sketches, std::move(sketches));
        for (BlockTree::Node& node : tally.blocks.nodes) {
            const bool at_check = job_.task == Task::run && next_check(node.first_block) == node.end();
            point.whole_trials = node.end() * block_trials;
            whole.blocks.append(std::move(node));
            point.narrowest_before = min(point.narrowest_before, point.width);
            point.width = at_check ? relative_width(whole, plan.columns, headline_) : infinity;
        }
    }
    trials_done_ += static_cast<double>(tally.chunk.trials);
    if (is_done(index)) {
        trials_in_all_ -= static_cast<double>(job_.scenario.trials - point.trials());
        progress_.close(index);
    }
}

u64 Coordinator::blocks_to_give(Wish wish) const {
    const PointPlan& plan = job_.points[cursor_.point];
    const auto block_trials = static_cast<u64>(plan.block_trials);
    const u64 point_blocks = job_.scenario.trials / block_trials;
    const u64 first_block = cursor_.first_trial / block_trials;
    u64 blocks = wish.blocks;
    if (workers_ > 1) {
        // Chunks shrink towards the end, so that all workers finish together; but each costs a message.
        const u64 all_left = (job_.points.size() - cursor_.point) * point_blocks - first_block;
        blocks = clamp(all_left / (2 * static_cast<u64>(workers_)), blocks / 8, blocks);
    }
    const u64 node_bytes = first_block < BlockTree::chained_blocks ? plan.column_count * sizeof(Moments) : 0;
    const u64 row_bytes = job_.keep_trials ? block_trials * plan.sketch_count * sizeof(double) : 0;
    blocks = max<u64>(1, min(blocks, wish.tally_bytes / max<u64>(1, node_bytes + row_bytes)));
    // A chunk that ends on a round number is a few nodes of the tree, however long it is.
    const u64 grain = first_block + blocks > BlockTree::chained_blocks ? max<u64>(1, std::bit_floor(blocks) / 4) : 1;
    u64 end = first_block + blocks >= point_blocks ? point_blocks : (first_block + blocks) / grain * grain;
    if (job_.precision > 0) {
        end = min(end, next_check(first_block));
    }
    return end - first_block;
}

Order Coordinator::next_order(Wish wish) {
    const std::lock_guard lock(mutex_);
    const u64 trials = job_.scenario.trials;
    const u64 points = job_.points.size();
    while (cursor_.point < points && (cursor_.first_trial == trials || is_done(cursor_.point))) {
        ++cursor_.point;
        cursor_.first_trial = cursor_.point < points ? progress_.points[cursor_.point].whole_trials : 0;
    }
    if (cursor_.point == points || stop_.raised()) {
        return {};
    }
    // Every worker may get two chunks ahead of the slowest.
    if (early_bytes_ > early_bytes_limit + 2 * latest_bytes_ * workers_) {
        return {.kind = Order::Kind::wait};
    }
    const u64 whole_trials = blocks_to_give(wish) * job_.points[cursor_.point].block_trials;
    const Chunk chunk{cursor_.point, cursor_.first_trial,
                      whole_trials > 0 ? whole_trials : trials - cursor_.first_trial};
    cursor_.first_trial = chunk.end();
    return {Order::Kind::work, chunk, max(0.4, workers_ / tallies_per_second)};
}

void Coordinator::abandon(std::exception_ptr error) {
    const std::lock_guard lock(mutex_);
    if (!error_) {
        error_ = std::move(error);
    }
    stop_.raise(0);
}

void Coordinator::inspect(const std::function<void(const Progress&)>& use) {
    const std::lock_guard lock(mutex_);
    use(progress_);
}

Progress Coordinator::finish() {
    if (error_) {
        std::rethrow_exception(error_);
    }
    for (int point = 0; point < progress_.size(); ++point) {
        if (!is_done(point)) {
            throw Interrupted();
        }
    }
    return std::move(progress_);
}

}  // namespace skybid
