#include "host/engine/pipeline.hpp"

#include <utility>

#include "host/engine/repeatability.hpp"
#include "host/engine/schemes.hpp"

namespace skybid {
namespace {

std::string external_options(const Scenario& scenario) {
    std::string options;
    for (const SchemeInfo& scheme : scenario.info().schemes) {
        if (scheme.external) {
            options += " --external " + shell_word(scheme.external->option);
        }
    }
    return options;
}

}  // namespace

Pipeline::Layout::Layout(const Pipeline& pipeline, Matching its_matching, int capacity)
    : point(pipeline.chunk_.point),
      matching(its_matching),
      sheet(*pipeline.stream_, *pipeline.host_, matching, pipeline.job_.points[point].rows(), capacity),
      builder(pipeline.job_.points[point], sheet, pipeline.job_.keep_trials ? Trials::kept : Trials::dropped) {
    const Scenario& scenario = pipeline.job_.scenario;
    Setup setup = scenario.setup(static_cast<int>(point));
    setup.stop = &pipeline.stop_;
    batch = scenario.model->make_batch(setup, *pipeline.stream_, capacity);
}

Pipeline::Pipeline(const Job& job, Device device, Threads threads, std::size_t scratch_limit, const StopFlag& stop)
    : job_(job),
      stop_(stop),
      stream_(open_stream(device, &stop)),
      host_(open_stream({none, device.instructions}, &stop, threads)) {
    stream_->scratch_limit = scratch_limit;
}

void Pipeline::start(Chunk chunk, Matching matching, int batch_trials) {
    const ScopeTimer timer(busy_seconds_);
    chunk_ = chunk;
    const auto capacity = static_cast<int>(min<u64>(batch_trials, chunk.trials));
    if (!layout_ || layout_->point != chunk.point || layout_->matching != matching ||
        layout_->sheet.capacity() < capacity) {
        layout_.reset();
        layout_ = std::make_unique<Layout>(*this, matching, capacity);
    }
    running_ = {};
    layout_->builder.begin(chunk);
    first_trial_ = chunk.first_trial;
    start_batch();
}

void Pipeline::start_batch() {
    count_ = static_cast<int>(min<u64>(layout_->sheet.capacity(), chunk_.end() - first_trial_));
    layout_->batch->start(first_trial_, count_);
    if (job_.task == Task::run) {
        layout_->batch->start_measuring(layout_->sheet);
    }
}

void Pipeline::audit_batch() {
    Sheet& sheet = layout_->sheet;
    layout_->batch->fetch();
    sheet.clear(count_);
    const Rows rows = sheet.open_for_host();
    host_->share_out(count_, [&](int first, int end) {
        Findings findings(rows.columns.schemes, count_of(job_.scenario.info().properties), Notes::skipped);
        for (int index = first; index < end; ++index) {
            stop_.check();
            in_community(index, [&] {
                if (first_trial_ + index < repeated_trials) {
                    audit_repeatably(*layout_->batch, index, job_.scenario.info(), job_.scenario.schemes, findings);
                } else {
                    layout_->batch->audit(index, findings);
                }
            });
            findings.flush(rows.of(index));
        }
    });
    sheet.gather();
}

void Pipeline::finish_batch() {
    try {
        if (job_.task == Task::run) {
            layout_->batch->finish_measuring(layout_->sheet);
        } else {
            audit_batch();
        }
    } catch (const SchemeError& error) {
        SKYBID_EXPECT(error.index_in_batch != none);
        const u64 trial = first_trial_ + error.index_in_batch;
        const auto point = static_cast<int>(chunk_.point);
        const Node values = job_.scenario.setup(point).parameters;
        Node swept = Node::Table();
        for (const std::string& name : job_.scenario.swept_names()) {
            swept.set(name, values.at(name));
        }
        throw TrialError(
            fmt::format("in trial {0}, {1}\nTo see it again: {2} sample {3} > market.json && {2} {4} market.json{5}",
                        trial, error.what(), program_name(), job_.scenario.sample_arguments(point, trial),
                        job_.task == Task::run ? "solve" : "audit", external_options(job_.scenario)),
            error, trial, std::move(swept));
    }
    layout_->builder.add(count_);
    first_trial_ += count_;
}

std::optional<Tally> Pipeline::advance() {
    const Stopwatch watch;
    finish_batch();
    if (first_trial_ < chunk_.end()) {
        start_batch();
        busy_seconds_ += watch.seconds();
        return std::nullopt;
    }
    Tally tally = layout_->builder.finish();
    Effort& effort = tally.effort;
    (layout_->matching == Matching::host ? effort.trials_on_host : effort.trials_on_device) = chunk_.trials;
    effort.kernels_s = std::exchange(stream_->kernel_seconds, 0);
    effort.copies_s = std::exchange(stream_->copy_seconds, 0);
    effort.host_s = max(0.0, std::exchange(busy_seconds_, 0) + watch.seconds() - effort.kernels_s - effort.copies_s);
    return tally;
}

}  // namespace skybid
