#pragma once

#include "kernels/core/scratch.hpp"

namespace skybid {

/// What each side of a one-to-one market makes of each pair, at [proposer * receivers + receiver].
/// Higher is better, and a pair is acceptable only if both scores are positive: 0 is being alone.
struct Preferences {
    int proposers = 0;
    int receivers = 0;
    const double* of_proposer = nullptr;
    const double* of_receiver = nullptr;

    /// Calls visit(proposer, receiver) for each pair in which both score the other strictly above what they hold.
    /// `held` is room for a score for each receiver.
    template <class Visit>
    SKYBID_HD void for_each_blocking_pair(const int* receiver_of, double* held, Visit visit) const {
        for (int r = 0; r < receivers; ++r) {
            held[r] = 0;
        }
        for (int p = 0; p < proposers; ++p) {
            if (receiver_of[p] != none) {
                held[receiver_of[p]] = of_receiver[p * receivers + receiver_of[p]];
            }
        }
        for (int p = 0; p < proposers; ++p) {
            const double own = receiver_of[p] != none ? of_proposer[p * receivers + receiver_of[p]] : 0.0;
            for (int r = 0; r < receivers; ++r) {
                if (of_proposer[p * receivers + r] > own && of_receiver[p * receivers + r] > held[r]) {
                    visit(p, r);
                }
            }
        }
    }
};

/// Gale and Shapley's proposer-optimal stable matching; ties go to the lower index.
class DeferredAcceptance {
  public:
    SKYBID_HD DeferredAcceptance(Scratch& s, const Preferences& preferences)
        : likes_(preferences),
          receiver_of_(s.take<int>(likes_.proposers)),
          holder_(s.take<int>(likes_.receivers)),
          tried_(s.take<bool>(i64{likes_.proposers} * likes_.receivers)) {}

    /// Gives each proposer's receiver, or `none`.
    SKYBID_HD const int* solve() {
        for (int r = 0; r < likes_.receivers; ++r) {
            holder_[r] = none;
        }
        for (int pair = 0; pair < likes_.proposers * likes_.receivers; ++pair) {
            tried_[pair] = false;
        }
        for (int next = 0; next < likes_.proposers; ++next) {
            for (int proposer = next; proposer != none;) {
                proposer = propose(proposer);
            }
        }
        return receiver_of_;
    }

  private:
    /// Returns who must propose next: the same one, one that it has displaced, or `none`.
    SKYBID_HD int propose(int proposer) {
        const int receiver = best_untried(proposer);
        receiver_of_[proposer] = receiver;
        if (receiver == none) {
            return none;
        }
        tried_[proposer * likes_.receivers + receiver] = true;
        if (holder_[receiver] == none || prefers(receiver, proposer, holder_[receiver])) {
            return exchange(holder_[receiver], proposer);
        }
        return proposer;
    }

    [[nodiscard]] SKYBID_HD int best_untried(int proposer) const {
        int best = none;
        double best_score = 0;
        for (int r = 0; r < likes_.receivers; ++r) {
            const int pair = proposer * likes_.receivers + r;
            if (!tried_[pair] && likes_.of_receiver[pair] > 0 && likes_.of_proposer[pair] > best_score) {
                best = r;
                best_score = likes_.of_proposer[pair];
            }
        }
        return best;
    }

    [[nodiscard]] SKYBID_HD bool prefers(int receiver, int newcomer, int holder) const {
        const double offered = likes_.of_receiver[newcomer * likes_.receivers + receiver];
        const double held = likes_.of_receiver[holder * likes_.receivers + receiver];
        return offered > held || (offered == held && newcomer < holder);
    }

    Preferences likes_;
    int* receiver_of_;
    int* holder_;
    bool* tried_;
};

}  // namespace skybid
