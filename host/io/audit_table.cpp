#include "host/io/audit_table.hpp"

#include <cmath>

#include "host/base/format.hpp"
#include "host/stats/intervals.hpp"

namespace skybid {
namespace {

double rate_of(const AuditRow& row) { return static_cast<double>(row.violations) / static_cast<double>(row.markets); }

std::string percent(double share) {
    return fmt::format(fmt::runtime(share > 0 && share < 0.01 ? "{:.2g}%" : "{:.1f}%"), 100 * share);
}

}  // namespace

std::vector<AuditRow> audit_rows(const Job& job, const Progress& progress) {
    std::vector<AuditRow> rows;
    for (int point = 0; point < progress.size(); ++point) {
        const Totals totals = progress.totals(point);
        const Columns& columns = job.points[point].columns;
        for (int slot = 0; slot < columns.schemes; ++slot) {
            for (int property = 0; property < count_of(job.scenario.info().properties); ++property) {
                const Moments* found = &totals.columns[columns.metric(slot, property * Findings::columns)];
                const Moments& worst = found[Findings::worst];
                if (found[Findings::violated].count > 0) {
                    rows.push_back({point, slot, property, found[Findings::violated].count, worst.count,
                                    std::round(found[Findings::cases].total()),
                                    std::round(found[Findings::violations].total()),
                                    worst.count > 0 ? worst.greatest : 0, worst.greatest_trial});
                }
            }
        }
    }
    return rows;
}

std::vector<AuditRow> audit_rows(const Scenario& scenario, const Findings& findings) {
    std::vector<AuditRow> rows;
    for (int slot = 0; slot < count_of(scenario.schemes); ++slot) {
        for (int property = 0; property < count_of(scenario.info().properties); ++property) {
            if (const Finding& found = findings.at(slot, property); found.tested) {
                rows.push_back({0, slot, property, 1, found.violations > 0 ? 1U : 0U, static_cast<double>(found.cases),
                                static_cast<double>(found.violations), found.worst, 0});
            }
        }
    }
    return rows;
}

Table audit_table(const Scenario& scenario, const std::vector<AuditRow>& rows) {
    Table table = make_table("audit", scenario,
                             {{"scheme", scheme_labels(scenario)}, {"property", names_of(scenario.info().properties)}},
                             "markets,violations,rate,ci_low,ci_high,worst");
    for (const AuditRow& row : rows) {
        const Interval<double> interval = share_interval(row.violations, row.markets);
        table.add_row(scenario.coordinates(row.point), {row.slot, row.property},
                      {static_cast<double>(row.markets), static_cast<double>(row.violations), rate_of(row),
                       interval.low, interval.high, row.worst});
    }
    return table;
}

std::vector<Names> audit_cells(const Scenario& scenario, const std::vector<AuditRow>& rows) {
    std::vector<Names> table{scenario.swept_names()};
    const Names headings{"scheme", "property", "markets violating", "95% interval", "of all cases", "worst"};
    table[0].insert(table[0].end(), headings.begin(), headings.end());
    for (const AuditRow& row : rows) {
        const PropertyInfo& property = scenario.info().properties[row.property];
        const Interval<double> interval = share_interval(row.violations, row.markets);
        Names& cells = table.emplace_back(scenario.labels(row.point));
        cells.insert(cells.end(),
                     {scenario.scheme_name(row.slot), property.name,
                      row.violations == 0 ? fmt::format("none of {}", format_count(static_cast<double>(row.markets)))
                                          : percent(rate_of(row)),
                      row.markets == 1 ? "" : percent(interval.low) + " to " + percent(interval.high)});
        if (row.violations > 0) {
            cells.push_back(property.cases.empty()
                                ? ""
                                : fmt::format("{} of {}", percent(row.failed_cases / row.cases), property.cases));
            cells.push_back(fmt::format("{:.4g} {}", row.worst, property.worst));
        }
    }
    return table;
}

std::string format_audit(const Scenario& scenario, const std::vector<AuditRow>& rows) {
    const std::vector<Names> table = audit_cells(scenario, rows);
    return format_table(table, count_of(table[0]));
}

}  // namespace skybid
