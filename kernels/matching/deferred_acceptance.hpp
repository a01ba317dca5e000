#pragma once

#include "kernels/core/lane_team.hpp"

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
    /// With room for markets of up to these sizes.
    SKYBID_HD DeferredAcceptance(Scratch& s, int proposers, int receivers)
        : receiver_of_(s.take<int>(proposers)),
          holder_(s.take<int>(receivers)),
          tried_(s.take<bool>(i64{proposers} * receivers)) {}

    /// Gives each proposer's receiver, or `none`.
    template <class Team>
    SKYBID_HD const int* solve(Team& team, const Preferences& likes) const {
        team.spread(likes.receivers, [&](int r) { holder_[r] = none; });
        team.spread(likes.proposers * likes.receivers, [&](int pair) { tried_[pair] = false; });
        for (int next = 0; next < likes.proposers; ++next) {
            for (int proposer = next; proposer != none;) {
                proposer = propose(team, likes, proposer);
            }
        }
        return receiver_of_;
    }

  private:
    /// Returns who must propose next: the same one, one that it has displaced, or `none`.
    template <class Team>
    SKYBID_HD int propose(Team& team, const Preferences& likes, int proposer) const {
        const int first = proposer * likes.receivers;
        const int receiver = team.first_least(likes.receivers, 0,
                                              [&](int r) {
                                                  return !tried_[first + r] && likes.of_receiver[first + r] > 0
                                                             ? -likes.of_proposer[first + r]
                                                             : 0;
                                              })
                                 .place;
        const int holder = receiver == none ? none : holder_[receiver];
        const bool is_held = holder == none || prefers(likes, receiver, proposer, holder);
        team.once([&] {
            receiver_of_[proposer] = receiver;
            if (receiver != none) {
                tried_[first + receiver] = true;
                holder_[receiver] = is_held ? proposer : holder;
            }
        });
        return is_held ? holder : proposer;
    }

    SKYBID_HD static bool prefers(const Preferences& likes, int receiver, int newcomer, int holder) {
        const double offered = likes.of_receiver[newcomer * likes.receivers + receiver];
        const double held = likes.of_receiver[holder * likes.receivers + receiver];
        return offered > held || (offered == held && newcomer < holder);
    }

    int* receiver_of_;
    int* holder_;
    bool* tried_;
};

}  // namespace skybid
