#pragma once

#include <vector>

#include "host/stats/moments.hpp"
#include "host/stats/sketch.hpp"

namespace skybid {

/// The unit of sharing work: whole blocks of one point, or the part-block that ends it.
struct Chunk {
    u64 point = 0;
    u64 first_trial = 0;
    u64 trials = 0;

    [[nodiscard]] u64 end() const { return first_trial + trials; }
};

/// What some trials took, summed over the workers.
struct Effort {
    double kernels_s = 0;  ///< On a GPU, the time that its feeder waited for them,
    double copies_s = 0;   ///< and for copies.
    double host_s = 0;
    double merging_s = 0;
    u64 trials_on_host = 0;  ///< By where their built-in schemes ran.
    u64 trials_on_device = 0;

    void add(const Effort& other) {
        kernels_s += other.kernels_s;
        copies_s += other.copies_s;
        host_s += other.host_s;
        merging_s += other.merging_s;
        trials_on_host += other.trials_on_host;
        trials_on_device += other.trials_on_device;
    }

    /// With merging; undefined if nothing was done.
    [[nodiscard]] double host_share() const {
        return ratio(host_s + merging_s, kernels_s + copies_s + host_s + merging_s);
    }
};

/// What a worker made of a chunk.
struct Tally {
    Chunk chunk;
    std::vector<Moments> blocks;  ///< Each block's columns, kept apart since merging them is not associative.
    std::vector<Sketch> sketches;
    std::vector<double> rows;  ///< Each trial's metrics, if trials are kept.
    Effort effort;

    static void fields(auto& self, auto& archive) {
        archive(self.chunk, self.blocks, self.sketches, self.rows, self.effort);
    }
};

/// Statistics of consecutive trials of one point.
struct Totals {
    u64 trials = 0;
    std::vector<Moments> columns;
    std::vector<Sketch> sketches;

    void merge_columns(std::span<const Moments> later) {
        SKYBID_EXPECT(columns.empty() || columns.size() == later.size());
        columns.resize(later.size());
        for (std::size_t i = 0; i < later.size(); ++i) {
            columns[i].merge(later[i]);
        }
    }

    void merge_sketches(std::span<const Sketch> later) {
        SKYBID_EXPECT(sketches.empty() || sketches.size() == later.size());
        sketches.resize(later.size());
        for (std::size_t i = 0; i < later.size(); ++i) {
            sketches[i].merge(later[i]);
        }
    }

    static void fields(auto& self, auto& archive) { archive(self.trials, self.columns, self.sketches); }
};

/// From this trial on, a point's trials are of this revision of its model.
struct RevisionStart {
    u64 revision = 0;
    u64 first_trial = 0;
};

/// How far one point has come.
struct PointProgress {
    Totals whole;  ///< Of whole blocks.
    Totals tail;   ///< Of a last part-block, which a longer run does again in full.
    /// Relative half-widths at the checks of `--precision`: that at the end of `whole`, if it is one, and the least
    /// before.
    double width = infinity;
    double narrowest_before = infinity;
    std::vector<RevisionStart> revisions;

    [[nodiscard]] u64 trials() const { return whole.trials + tail.trials; }

    [[nodiscard]] Totals totals() const {
        Totals all = whole;
        if (tail.trials > 0) {
            all.trials += tail.trials;
            all.merge_columns(tail.columns);
            all.merge_sketches(tail.sketches);
        }
        return all;
    }

    static void fields(auto& self, auto& archive) {
        archive(self.whole, self.tail, self.width, self.narrowest_before, self.revisions);
    }
};

using Progress = std::vector<PointProgress>;

inline double trials_in(const Progress& progress) {
    double trials = 0;
    for (const PointProgress& point : progress) {
        trials += static_cast<double>(point.trials());
    }
    return trials;
}

}  // namespace skybid
