#pragma once

#include "host/engine/model.hpp"
#include "host/ledger/voting.hpp"
#include "kernels/core/device.hpp"
#include "kernels/physics/geometry.hpp"

/// Consensus within one trial. All its draws follow from the market's `consensus_seed`.
namespace skybid::ledger {

struct Participation {
    bool enabled = false;
    float dishonest_share = 0;
};

struct StakeRules {
    Participation nodes;
    int delegates = 0;
    float reputation_accuracy = 1;
    Interval<float> stake{};
};

struct WorkRules {
    Participation nodes;
    float audit_error = 0;
    float orphan_probability = 0;
    double quorum = 1;
};

[[nodiscard]] StakeRules read_stake_rules(ParameterReader& read);
[[nodiscard]] WorkRules read_work_rules(ParameterReader& read);

/// A model's own metrics, followed by the four of consensus.
[[nodiscard]] std::vector<Quantity> with_consensus_metrics(std::vector<Quantity> metrics);
inline constexpr int consensus_metric_count = 4;

/// Fills the last four metrics of a slot.
void report_agreement(const Agreement& agreement, Row row, int slot);

struct Positions {
    std::span<const float> x_m;
    std::span<const float> y_m;
};

/// Delegated proof of stake. Keeps its workspace between trials.
class ProofOfStake {
  public:
    ProofOfStake(StakeRules rules, InstructionSet instructions) : rules_(rules), instructions_(instructions) {}

    const Agreement& run(u32 seed, Positions voters, Positions candidates);

    // Of the last run.
    [[nodiscard]] float stake(int voter) const { return stakes_[voter]; }
    [[nodiscard]] bool approves(int voter, int candidate) const {
        return *row(&approvals_[candidate], voter, count_of(dishonest_)) != 0;
    }
    [[nodiscard]] const std::vector<char>& dishonest() const { return dishonest_; }

  private:
    void judge(TrialRandom random, Positions voters, Positions candidates);
    void choose_nearest(int voters, int candidates);

    StakeRules rules_;
    InstructionSet instructions_;
    std::vector<char> dishonest_;
    std::vector<float> stakes_;
    std::vector<u32> judgements_;
    std::vector<int> keys_;  ///< For each voter and candidate; the least are approved.
    std::vector<int> approvals_;
    std::vector<u64> sorted_;
    std::vector<double> support_;
    std::vector<int> committee_;
    Agreement agreement_;
};

/// Proof of work with mutual audit, among miners with this much hash power.
void mine_and_audit(const WorkRules& rules, u32 seed, std::span<const double> hash_power, Agreement& agreement);

}  // namespace skybid::ledger
