#pragma once

#include "host/io/audit_table.hpp"
#include "host/report/story.hpp"

namespace skybid::report {

/// `stories` go by the names of their counterexamples.
[[nodiscard]] std::string audit_page(const Scenario& scenario, const std::vector<AuditRow>& rows,
                                     const std::vector<std::pair<std::string, Story>>& stories);

}  // namespace skybid::report
