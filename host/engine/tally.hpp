#pragma once

#include <string>
#include <vector>

#include "host/stats/block_tree.hpp"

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
    BlockTree blocks;          ///< No node spans a check of `--precision`.
    std::string sketches;      ///< A packed list of them, since a tally may have to travel and to wait.
    std::vector<double> rows;  ///< Each trial's metrics, if trials are kept.
    Effort effort;

    static void fields(auto& self, auto& archive) {
        archive(self.chunk, self.blocks, self.sketches, self.rows, self.effort);
    }
};

}  // namespace skybid
