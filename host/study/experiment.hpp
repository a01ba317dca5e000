#pragma once

#include <map>

#include "host/claims/rule.hpp"
#include "host/study/attempt.hpp"

namespace skybid::study {

/// One run or audit, which serves all the claims that have its setting.
class Experiment {
  public:
    explicit Experiment(const claims::Claim& first);

    /// False if the claim has another setting.
    bool take(const claims::Claim& claim);

    /// Checks that it can run, and gives its trials over all points.
    [[nodiscard]] double plan();

    /// Judges its claims, in the order in which they were taken. `options` may name a folder for its own to lie in.
    [[nodiscard]] std::vector<claims::Judgement> carry_out(const Options& options) const;

  private:
    [[nodiscard]] std::vector<claims::Judgement> judge_trials(const Attempt& attempt) const;
    [[nodiscard]] std::vector<claims::Judgement> judge_audit(const Job& job, const Progress& progress) const;
    [[nodiscard]] int slot_of(int scheme) const;

    ScenarioInput input_;
    Task task_;
    std::string setting_;
    std::vector<claims::Claim> claims_;
};

}  // namespace skybid::study
