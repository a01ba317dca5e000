#include "host/engine/coordinator.hpp"

#include <algorithm>

#include "host/engine/precision.hpp"
#include "kernels/core/stopwatch.hpp"

namespace skybid {
namespace {

constexpr std::size_t early_bytes_limit = 128 << 20;

bool is_precise(const Job& job, double width) { return job.precision > 0 && width <= job.precision; }

void note_revision(PointProgress& point, RevisionStart start) {
    // A part-block that is done again changes hands.
    std::erase_if(point.revisions, [&](RevisionStart old) { return old.first_trial >= start.first_trial; });
    if (point.revisions.empty() || point.revisions.back().revision != start.revision) {
        point.revisions.push_back(start);
    }
}

std::size_t bytes_of(const Tally& tally) {
    std::size_t bytes = tally.blocks.size() * sizeof(Moments) + tally.rows.size() * sizeof(double);
    for (const Sketch& sketch : tally.sketches) {
        bytes += sketch.bytes();
    }
    return bytes;
}

}  // namespace

bool can_continue(const Job& job, const Progress& progress) {
    return std::none_of(progress.begin(), progress.end(), [&](const PointProgress& point) {
        return point.trials() > job.scenario.trials || is_precise(job, point.narrowest_before) ||
               (is_precise(job, point.width) && point.tail.trials > 0);
    });
}

Coordinator::Coordinator(const Job& job, Progress progress, StopFlag& stop, Listener listener)
    : job_(job),
      stop_(stop),
      listener_(std::move(listener)),
      headline_(headline_index(job.scenario.info())),
      progress_(std::move(progress)) {
    progress_.resize(job.points.size());
    for (u64 point = 0; point < progress_.size(); ++point) {
        // A part-block stays until the block that replaces it is merged, but does not count as done.
        trials_done_ += static_cast<double>(is_done(point) ? progress_[point].trials() : progress_[point].whole.trials);
        trials_in_all_ += static_cast<double>(is_done(point) ? progress_[point].trials() : job.scenario.trials);
    }
    cursor_.first_trial = progress_[0].whole.trials;
}

bool Coordinator::is_done(u64 point) const {
    return progress_[point].trials() == job_.scenario.trials || is_precise(job_, progress_[point].width);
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
    SKYBID_EXPECT(tally.chunk.point < progress_.size() && tally.chunk.end() <= job_.scenario.trials);
    const u64 point = tally.chunk.point;
    early_bytes_ += bytes_of(tally);
    const std::pair key(point, tally.chunk.first_trial);
    early_.emplace(key, std::move(tally));
    for (auto next = early_.lower_bound({point, 0}); next != early_.end() && next->first.first == point;) {
        // What lies past a point's stop is dropped.
        if (!is_done(point)) {
            if (next->first.second != progress_[point].whole.trials) {
                break;
            }
            merge(next->second);
        }
        early_bytes_ -= bytes_of(next->second);
        next = early_.erase(next);
    }
}

void Coordinator::merge(const Tally& tally) {
    SKYBID_EXPECT(tally.chunk.first_trial == progress_[tally.chunk.point].whole.trials);
    if (listener_.on_tally) {
        listener_.on_tally(tally);
    }
    const PointPlan& plan = job_.points[tally.chunk.point];
    PointProgress& point = progress_[tally.chunk.point];
    const auto block_trials = static_cast<u64>(plan.block_trials);
    note_revision(point, {job_.scenario.info().revision.current, tally.chunk.first_trial});
    if (tally.chunk.trials < block_trials) {
        point.tail = {tally.chunk.trials, tally.blocks, tally.sketches};
    } else {
        point.tail = {};
        point.whole.merge_sketches(tally.sketches);
        for (std::size_t first = 0; first < tally.blocks.size(); first += plan.column_count) {
            const u64 blocks_before = point.whole.trials / block_trials;
            point.whole.merge_columns(std::span(tally.blocks).subspan(first, plan.column_count));
            point.whole.trials += block_trials;
            point.narrowest_before = min(point.narrowest_before, point.width);
            const bool at_check = job_.task == Task::run && next_check(blocks_before) == blocks_before + 1;
            point.width = at_check ? relative_width(point.whole, plan.columns, headline_) : infinity;
        }
    }
    trials_done_ += static_cast<double>(tally.chunk.trials);
    if (is_done(tally.chunk.point)) {
        trials_in_all_ -= static_cast<double>(job_.scenario.trials - point.trials());
    }
}

Order Coordinator::next_order(Wish wish) {
    const std::lock_guard lock(mutex_);
    const u64 trials = job_.scenario.trials;
    while (cursor_.point < progress_.size() && (cursor_.first_trial == trials || is_done(cursor_.point))) {
        ++cursor_.point;
        cursor_.first_trial = cursor_.point < progress_.size() ? progress_[cursor_.point].whole.trials : 0;
    }
    if (cursor_.point == progress_.size() || stop_.raised()) {
        return {};
    }
    if (early_bytes_ > early_bytes_limit) {
        return {.kind = Order::Kind::wait};
    }
    const PointPlan& plan = job_.points[cursor_.point];
    const auto block_trials = static_cast<u64>(plan.block_trials);
    const u64 first_block = cursor_.first_trial / block_trials;
    const u64 blocks_left = trials / block_trials - first_block;
    // Chunks shrink towards the end, so that all workers finish together.
    const u64 later_blocks = (progress_.size() - 1 - cursor_.point) * (trials / block_trials);
    const u64 fair_share = workers_ > 1 ? (blocks_left + later_blocks) / (2 * static_cast<u64>(workers_)) : blocks_left;
    const u64 block_bytes =
        plan.column_count * sizeof(Moments) + block_trials * plan.sketch_count * (job_.keep_trials ? 12 : 4);
    u64 blocks = min(max<u64>(1, min(min(wish.blocks, fair_share), wish.tally_bytes / block_bytes)), blocks_left);
    if (job_.precision > 0) {
        blocks = min(blocks, next_check(first_block) - first_block);
    }
    const Chunk chunk{cursor_.point, cursor_.first_trial,
                      blocks > 0 ? blocks * block_trials : trials - cursor_.first_trial};
    cursor_.first_trial = chunk.end();
    return {Order::Kind::work, chunk, max(0.4, 0.002 * workers_)};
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
    for (u64 point = 0; point < progress_.size(); ++point) {
        if (!is_done(point)) {
            throw Interrupted();
        }
    }
    return std::move(progress_);
}

}  // namespace skybid
