#pragma once

#include <map>
#include <set>

#include "host/base/hash.hpp"
#include "host/claims/rule.hpp"
#include "host/study/attempt.hpp"

namespace skybid::study {

/// One run or audit, which serves all the claims that have its setting.
class Experiment {
  public:
    /// `setting` is that of the claim, but for the uncertain parameters.
    Experiment(const claims::Claim& claim, Scenario setting);

    /// Equal for experiments that differ only in their claims.
    [[nodiscard]] Digest key() const;

    /// The claim must outlive this.
    void take(const claims::Claim& claim);

    [[nodiscard]] const Scenario& scenario() const { return input_.scenario; }

    /// Checks that it can run, and gives its trials over all points.
    [[nodiscard]] double plan(const StopFlag* stop);

    /// Judges its claims, in the order in which they were taken. `options` may name a folder for its own to lie in.
    [[nodiscard]] std::vector<claims::Judgement> carry_out(const Options& options) const;

  private:
    [[nodiscard]] std::vector<claims::Judgement> judge_trials(const Attempt& attempt, const Options& options) const;
    [[nodiscard]] std::vector<claims::Judgement> judge_audit(const Job& job, const Progress& progress,
                                                             const StopFlag* stop) const;
    [[nodiscard]] std::set<int> metrics() const;
    [[nodiscard]] int slot_of(int scheme) const;

    ScenarioInput input_;
    Task task_;
    std::vector<const claims::Claim*> claims_;
};

}  // namespace skybid::study
