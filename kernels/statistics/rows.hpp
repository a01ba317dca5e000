#pragma once

#include "kernels/statistics/row.hpp"

namespace skybid {

struct ClearRows {
    static constexpr const char* name = "clear_rows";

    Rows rows;

    template <class Team>
    SKYBID_HD void operator()(Team& team, int trial) const {
        double* values = rows.of(trial);
        team.for_each(rows.width, [&](int column) { values[column] = undefined; });
    }
};

/// Enters what the host has measured.
struct PatchRows {
    static constexpr const char* name = "patch_rows";
    static constexpr int per_item = 256;

    struct Entry {
        i64 place;
        double value;
    };

    Rows rows;
    const Entry* entries;
    i64 count;

    template <class Team>
    SKYBID_HD void operator()(Team& team, int item) const {
        const Entry* own = row(entries, item, per_item);
        team.spread(static_cast<int>(min<i64>(per_item, entries + count - own)),
                    [&](int i) { rows.values[own[i].place] = own[i].value; });
    }
};

/// The paired differences.
struct CompareSchemes {
    static constexpr const char* name = "compare_schemes";

    Rows rows;

    template <class Team>
    SKYBID_HD void operator()(Team& team, int trial) const {
        const Columns& columns = rows.columns;
        double* values = rows.of(trial);
        team.for_each(columns.schemes - 1, columns.metrics, [&](int other, int index) {
            const int slot = other < columns.subject ? other : other + 1;
            const double baseline = values[columns.metric(slot, index)];
            const double difference = values[columns.metric(columns.subject, index)] - baseline;
            values[columns.difference(slot, index)] = is_defined(difference) ? difference : undefined;
            values[columns.difference(slot, index) + 1] = is_defined(difference) ? baseline : undefined;
        });
    }
};

}  // namespace skybid
