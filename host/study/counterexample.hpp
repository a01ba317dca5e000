#pragma once

#include "host/engine/one_market.hpp"
#include "host/io/audit_table.hpp"
#include "host/report/story.hpp"

namespace skybid::study {

/// A property that a scheme fails.
struct Counterexample {
    std::string name;
    std::string note;
    Node file;            ///< The worst market,
    Node small_file;      ///< and what is left of it once it is shrunk,
    report::Story story;  ///< which this tells.
};

/// What an audit found in one market.
struct Violation {
    Violation(Setup its_setup, int its_property, Finding its_finding, OneMarket& market);

    Setup setup;  ///< With the one scheme, and the market's trial.
    int property;
    Finding finding;
    Node file;
    Node derived;  ///< The market with what follows from it, which is plainer to read.
};

/// With the row's point and its one scheme.
[[nodiscard]] Setup setup_of(const Scenario& scenario, const AuditRow& row, u64 trial, const StopFlag* stop);

/// In the row's worst market. Refuses a user's scheme whose violation does not come again.
[[nodiscard]] Violation remake_violation(const Scenario& scenario, const AuditRow& row, const StopFlag* stop);

[[nodiscard]] std::vector<Counterexample> make_counterexamples(const Model& model,
                                                               const std::vector<Violation>& violations, int threads);

}  // namespace skybid::study
