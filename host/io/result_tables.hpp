#pragma once

#include "host/base/table.hpp"
#include "host/engine/job.hpp"
#include "host/engine/progress.hpp"

namespace skybid {

/// A run's tables; docs/formats.md gives their columns.
struct ResultTables {
    /// Without rows.
    explicit ResultTables(const Scenario& scenario);
    ResultTables(const Job& job, const Progress& progress, const StopFlag* stop = nullptr);

    Table summary;
    Table comparisons;
    Table series;
};

/// Without rows. Its keys are the swept parameters and then `keys`; `numbers` are names with commas between them.
[[nodiscard]] Table make_table(std::string name, const Scenario& scenario, const std::vector<Table::Key>& keys,
                               std::string_view numbers);

[[nodiscard]] int point_of_row(const Scenario& scenario, const Table& table, std::size_t row);

/// The schemes' names, by slot.
[[nodiscard]] Names scheme_labels(const Scenario& scenario);

/// One line for each scheme that lacks the headline metric in some of these trials.
[[nodiscard]] Names undefined_trial_notes(const Job& job, const Table& summary, double trials);

}  // namespace skybid
