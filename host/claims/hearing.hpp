#pragma once

#include "host/claims/rule.hpp"
#include "host/claims/uncertainty.hpp"

namespace skybid::claims {

/// What came of one claim.
struct Finding {
    Claim claim;
    Judgement judgement;
    std::vector<Judgement> at_settings;  ///< Of the uncertain parameters; empty if none were tried.
    int decider = none;

    [[nodiscard]] double share_holding() const;
};

/// What came of a scenario's claims.
struct Hearing {
    Scenario scenario;
    std::vector<Uncertain> uncertain;
    std::vector<std::vector<double>> settings;
    std::vector<Finding> findings;
    std::string command;

    /// The uncertain parameter that explains most of a claim's margin, if its verdict ever changes.
    [[nodiscard]] int find_decider(const Finding& finding) const;

    /// `claims.csv`.
    [[nodiscard]] std::string csv() const;

    /// The same for a reader, with the heading first.
    [[nodiscard]] std::vector<Names> rows() const;
};

}  // namespace skybid::claims
