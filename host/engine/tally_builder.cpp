#include "host/engine/tally_builder.hpp"

#include "host/engine/schemes.hpp"

namespace skybid {

TallyBuilder::TallyBuilder(const Job& job, Chunk chunk)
    : job_(job),
      plan_(job.points[chunk.point]),
      trial_(chunk.first_trial),
      left_in_block_(plan_.block_trials),
      row_(job.task == Task::run ? plan_.columns : Columns{}),
      findings_(plan_.columns.schemes, count_of(job.scenario.info().properties), Notes::skipped),
      sums_(plan_.column_count),
      buckets_(plan_.sketch_count) {
    tally_.chunk = chunk;
    for (std::vector<u32>& buckets : buckets_) {
        buckets.reserve(chunk.trials);
    }
}

void TallyBuilder::add(Batch& batch, int index) {
    try {
        evaluate(batch, index);
    } catch (const SchemeError& error) {
        const u64 trial =
            error.index_in_batch == none || job_.task == Task::audit ? trial_ : trial_ - index + error.index_in_batch;
        fail("in trial {}, {}\nTo see it again: {} sample {} > market.json && {} {} market.json", trial, error.what(),
             program_name(), job_.scenario.sample_arguments(static_cast<int>(tally_.chunk.point), trial),
             program_name(), job_.task == Task::run ? "solve" : "audit");
    }
}

void TallyBuilder::evaluate(Batch& batch, int index) {
    if (job_.task == Task::audit) {
        batch.audit(index, findings_);
        findings_.flush(finding_values_);
        accumulate(finding_values_);
    } else {
        row_.clear();
        batch.measure(index, row_);
        row_.compare_schemes();
        accumulate(row_.values());
    }
}

void TallyBuilder::accumulate(std::span<const double> values) {
    for (int column = 0; column < plan_.column_count; ++column) {
        sums_[column].add(values[column], trial_);
    }
    for (int column = 0; column < plan_.sketch_count; ++column) {
        if (is_defined(values[column])) {
            buckets_[column].push_back(Sketch::bucket_of(values[column]));
        }
    }
    if (job_.keep_trials) {
        tally_.rows.insert(tally_.rows.end(), values.begin(), values.begin() + plan_.sketch_count);
    }
    ++trial_;
    if (--left_in_block_ == 0 || trial_ == tally_.chunk.end()) {
        for (BlockSums& sums : sums_) {
            tally_.blocks.push_back(sums.moments());
            sums = {};
        }
        left_in_block_ = plan_.block_trials;
    }
}

Tally TallyBuilder::finish() {
    for (std::vector<u32>& buckets : buckets_) {
        tally_.sketches.emplace_back(buckets);
    }
    return std::move(tally_);
}

}  // namespace skybid
