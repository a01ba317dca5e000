#pragma once

#include <string>

#include "host/engine/job.hpp"
#include "host/engine/tally.hpp"

namespace skybid {

/// Tells whose results a folder holds. It leaves out the trial count, precision and hardware, which a run may change.
struct Identity {
    std::string settings;  ///< A hash of model, parameters, sweep, schemes and seed.
    std::string data;      ///< A hash of the data files and how they are read; empty with none.

    [[nodiscard]] std::string short_hash() const;
    bool operator==(const Identity&) const = default;
};

[[nodiscard]] Identity identify(const Scenario& scenario);

/// All that a stopped run needs to go on. docs/formats.md gives the layout.
struct Checkpoint {
    Identity identity;
    double seconds = 0;       ///< Spent so far, over all attempts.
    u64 trial_log_bytes = 0;  ///< How much of the log of single trials belongs to `progress`; 0 if none is kept.
    Progress progress;
};

[[nodiscard]] std::string encode_checkpoint(const Checkpoint& header, const Progress& progress);

/// Throws an `InputError` that says what is wrong with the bytes.
[[nodiscard]] Checkpoint decode_checkpoint(std::string_view bytes);

/// Likewise if a checkpoint with this job's identity does not have its shape.
void check_fits(const Checkpoint& checkpoint, const Job& job);

}  // namespace skybid
