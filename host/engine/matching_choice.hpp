#pragma once

#include <vector>

#include "host/engine/sheet.hpp"
#include "host/engine/tally.hpp"

namespace skybid {

/// `--matching auto`: finds out which way is faster, by timing both on parts of a chunk.
class MatchingChoice {
  public:
    struct Probe {
        Chunk chunk;
        Matching matching;
    };

    /// The parts in which to run this chunk, each alone and then `record`ed. None if the choice stands.
    [[nodiscard]] std::vector<Probe> plan(Chunk chunk, int block_trials, int batch_trials);

    void record(const Probe& probe, double seconds);

    /// Of the latest probes, and the device before any.
    [[nodiscard]] Matching faster() const { return host_s_ < device_s_ ? Matching::host : Matching::device; }

  private:
    u64 point_ = 0;
    u64 probed_trials_ = 0;  ///< Of the latest probed chunk, up to a batch.
    double host_s_ = 0;      ///< For a trial.
    double device_s_ = 0;
};

}  // namespace skybid
