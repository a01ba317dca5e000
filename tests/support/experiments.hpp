#pragma once

#include <functional>
#include <map>

#include "host/engine/one_market.hpp"
#include "host/io/audit_table.hpp"

namespace skybid::test {

[[nodiscard]] const Models& models();

/// `changes` is the inside of a TOML inline table of parameters. No schemes means the default ones.
[[nodiscard]] Scenario scenario_of(const std::string& model, const std::string& changes = "",
                                   const std::string& schemes = "", const Models& among = models());

/// The market file of one trial.
[[nodiscard]] Node sample(const Scenario& scenario, u64 trial);

/// What `solve` prints under "schemes".
[[nodiscard]] Node solve(const Node& file, const std::string& schemes = "", const Models& among = models());

/// A run of one point, in this process.
class Means {
  public:
    Means(Scenario scenario, u64 trials);

    [[nodiscard]] const Moments& of(const std::string& scheme, const std::string& metric) const;
    [[nodiscard]] double series(const std::string& scheme, int index, int step) const;

    /// Expects a published mean, given with its own 95% half-width, to agree within both intervals.
    void expect(const std::string& scheme, const std::string& metric, double mean, double half) const;

  private:
    Job job_;
    Totals totals_;
};

/// The statistics of one block of one metric, as the engine's kernels gather them from batches of this size.
[[nodiscard]] Totals totals_of(const std::vector<double>& values, u64 first_trial = 0, int batch = 7);

/// By "scheme property".
[[nodiscard]] std::map<std::string, AuditRow> audit(Scenario scenario, u64 trials);
[[nodiscard]] std::map<std::string, Finding> audit(const Node& file, const std::string& schemes = "",
                                                   const Models& among = models());

[[nodiscard]] inline double share_of_markets(const AuditRow& row) {
    return static_cast<double>(row.violations) / static_cast<double>(row.markets);
}
[[nodiscard]] inline double share_of_cases(const AuditRow& row) { return row.failed_cases / row.cases; }

/// A file of tests/cases.
[[nodiscard]] Node case_file(const std::string& model, const std::string& name);

/// The reference's metrics of a market file, for each of these schemes.
using Reference = std::function<std::vector<std::vector<double>>(const Node& file, const Names& schemes)>;

/// How many of a scenario's first markets the product and the reference clear differently, under any scheme.
[[nodiscard]] int disagreements(const Scenario& scenario, int markets, const Reference& reference, double tolerance);

}  // namespace skybid::test
