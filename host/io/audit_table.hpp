#pragma once

#include "host/io/result_tables.hpp"

namespace skybid {

/// One scheme against one property, over the markets of one point.
struct AuditRow {
    int point = 0;
    int slot = 0;
    int property = 0;
    u64 markets = 0;
    u64 violations = 0;  ///< Markets with one.
    double cases = 0;
    double failed_cases = 0;
    double worst = 0;
    u64 worst_trial = 0;
};

/// Leaves out the properties that do not apply to a scheme.
[[nodiscard]] std::vector<AuditRow> audit_rows(const Job& job, const Progress& progress);
[[nodiscard]] std::vector<AuditRow> audit_rows(const Scenario& scenario, const Findings& findings);

[[nodiscard]] Table audit_table(const Scenario& scenario, const std::vector<AuditRow>& rows);

[[nodiscard]] std::vector<Names> audit_cells(const Scenario& scenario, const std::vector<AuditRow>& rows);
[[nodiscard]] std::string format_audit(const Scenario& scenario, const std::vector<AuditRow>& rows);

}  // namespace skybid
