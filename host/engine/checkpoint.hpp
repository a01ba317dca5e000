#pragma once

#include <optional>
#include <string>

#include "host/engine/identity.hpp"
#include "host/engine/job.hpp"
#include "host/engine/progress.hpp"

namespace skybid {

/// What a checkpoint's columns stand for, so that they keep their meaning when a release adds others.
struct ColumnNames {
    Names metrics;  ///< For an audit, its properties.
    Names series;

    bool operator==(const ColumnNames&) const = default;

    static void fields(auto& self, auto& archive) { archive(self.metrics, self.series); }
};

/// A stretch of the log of single trials that a release with other metrics wrote.
struct OlderLogPart {
    u64 end_byte = 0;
    Names metrics;

    static void fields(auto& self, auto& archive) { archive(self.end_byte, self.metrics); }
};

/// A file of shelved points, and what their columns stand for.
struct ShelfLabel {
    u64 number = 0;
    ColumnNames names;

    static void fields(auto& self, auto& archive) { archive(self.number, self.names); }
};

/// All that a stopped run needs to go on. docs/formats.md gives the layout.
struct Checkpoint {
    Identity identity;
    double seconds = 0;       ///< Spent so far, over all attempts.
    u64 trial_log_bytes = 0;  ///< How much of the log of single trials belongs to `progress`; 0 if none is kept.
    std::vector<OlderLogPart> older_log_parts;
    std::optional<ColumnNames> names;  ///< Format 1 has none.
    std::vector<ShelfLabel> shelves;
    Progress progress;
};

/// `header` must have its names.
[[nodiscard]] std::string encode_checkpoint(const Checkpoint& header, const Progress& progress);

/// Reads every format. Throws an `InputError` that says what is wrong with the bytes.
[[nodiscard]] Checkpoint decode_checkpoint(std::string_view bytes);

}  // namespace skybid
