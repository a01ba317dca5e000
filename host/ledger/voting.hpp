#pragma once

#include <cmath>
#include <span>
#include <vector>

#include "host/base/numbers.hpp"

/// The rules that both a trial's fast consensus and the signed chain follow.
namespace skybid::ledger {

/// More than two thirds of a committee.
[[nodiscard]] inline int supermajority(int delegates) { return 2 * delegates / 3 + 1; }

/// A share of all nodes, rounded up. The slack keeps 0.6 of 5 at 3.
[[nodiscard]] inline int quorum_of(double share, int nodes) {
    return static_cast<int>(std::ceil(share * nodes - 1e-9));
}

/// The candidates with the most approving stake, in that order; the lower index first on a tie.
void elect(std::span<const double> approving_stake, int seats, std::vector<int>& committee);

enum class Stored { nothing, true_block, forged_block };

struct Agreement {
    Stored stored = Stored::nothing;
    int rounds = 0;
    double messages = 0;
    int proposer = none;
    std::vector<int> approvers;  ///< Of the last proposal, its proposer included.

    void reset() {
        stored = Stored::nothing;
        rounds = 0;
        messages = 0;
        proposer = none;
        approvers.clear();
    }
};

/// Delegates propose in turn. Honest nodes approve only honest proposals, and dishonest ones only each other's.
void vote_in_turn(std::span<const int> committee, std::span<const char> dishonest, Agreement& agreement);

}  // namespace skybid::ledger
