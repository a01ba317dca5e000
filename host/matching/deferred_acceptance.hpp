#pragma once

#include <span>
#include <vector>

namespace skybid {

/// What each side of a one-to-one market makes of each pair, at [proposer * receivers + receiver].
/// Higher is better, and a pair is acceptable only if both scores are positive: 0 is being alone.
struct Preferences {
    int proposers = 0;
    int receivers = 0;
    std::span<const double> of_proposer;
    std::span<const double> of_receiver;
};

/// Gale and Shapley's proposer-optimal stable matching; ties go to the lower index. Keeps its workspace between calls.
class DeferredAcceptance {
  public:
    /// Gives each proposer's receiver, or `none`.
    std::span<const int> solve(const Preferences& preferences);

  private:
    std::vector<int> receiver_of_;
    std::vector<int> holder_;
    std::vector<char> tried_;
};

/// Calls visit(proposer, receiver) for each pair in which both score the other strictly above what they hold.
template <class Visit>
void for_each_blocking_pair(const Preferences& preferences, std::span<const int> receiver_of, std::vector<double>& held,
                            Visit visit) {
    const int receivers = preferences.receivers;
    held.assign(receivers, 0.0);
    for (int p = 0; p < preferences.proposers; ++p) {
        if (receiver_of[p] >= 0) {
            held[receiver_of[p]] = preferences.of_receiver[p * receivers + receiver_of[p]];
        }
    }
    for (int p = 0; p < preferences.proposers; ++p) {
        const double own = receiver_of[p] >= 0 ? preferences.of_proposer[p * receivers + receiver_of[p]] : 0.0;
        for (int r = 0; r < receivers; ++r) {
            if (preferences.of_proposer[p * receivers + r] > own &&
                preferences.of_receiver[p * receivers + r] > held[r]) {
                visit(p, r);
            }
        }
    }
}

}  // namespace skybid
