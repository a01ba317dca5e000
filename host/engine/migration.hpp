#pragma once

#include "host/engine/checkpoint.hpp"

namespace skybid {

[[nodiscard]] ColumnNames column_names(const Job& job);

/// The checkpoint of a job that has not begun.
[[nodiscard]] Checkpoint blank_checkpoint(const Job& job);

/// Lays out a checkpoint of this job's identity, from this or any earlier release, as the job needs it. Its trials
/// leave undefined whatever was added since. Throws an `InputError` if it cannot be the job's.
[[nodiscard]] Checkpoint migrate(Checkpoint stored, const Job& job);

/// The same for one point that comes off a shelf, where its columns had these names.
void migrate_statistics(PointProgress& point, const ColumnNames& names, const Job& job, int index);

}  // namespace skybid
