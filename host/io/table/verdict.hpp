#pragma once

#include "host/io/table/tracks.hpp"

namespace skybid::table {

/// Why a reading makes no sense.
enum class Flaw { none, unusable_rows, unit, day_order, no_steps, coarse_clock, clashes, speed, extent };

/// A reading, and what comes of it.
struct Verdict {
    Reading reading;
    Flaw flaw = Flaw::none;
    std::string complaint;
    Unit unit = Unit::metres;  ///< The reading's, or else the one that the values call for.
    std::shared_ptr<Dataset> data = std::make_shared<Dataset>();
    TrackFindings tracks;
    double bulk_m = 0;
    u64 rows = 0;
    std::string holds;  ///< "125 places over 2.0 km by 1.3 km"
    Names warnings;
    bool has_dropped = false;  ///< It leaves out positions that are readable, as repeats or jumps.

    [[nodiscard]] bool makes_sense() const { return flaw == Flaw::none; }

    /// Equal for readings that give a model the same.
    [[nodiscard]] u64 fingerprint() const;
};

/// Assembles the records, and tests them against physics.
[[nodiscard]] Verdict judge(Records& records, const Reading& reading, const Layout& layout,
                            const std::optional<Field>& centre, Contents contents);

}  // namespace skybid::table
