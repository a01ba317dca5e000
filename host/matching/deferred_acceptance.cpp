#include "host/matching/deferred_acceptance.hpp"

#include <utility>

#include "kernels/core/portable.hpp"

namespace skybid {

std::span<const int> DeferredAcceptance::solve(const Preferences& preferences) {
    const int receivers = preferences.receivers;
    receiver_of_.assign(preferences.proposers, none);
    holder_.assign(receivers, none);
    tried_.assign(preferences.of_proposer.size(), 0);

    const auto best_untried = [&](int proposer) {
        int best = none;
        double best_score = 0;
        for (int r = 0; r < receivers; ++r) {
            const int pair = proposer * receivers + r;
            if (tried_[pair] == 0 && preferences.of_receiver[pair] > 0 && preferences.of_proposer[pair] > best_score) {
                best = r;
                best_score = preferences.of_proposer[pair];
            }
        }
        return best;
    };
    const auto prefers = [&](int receiver, int newcomer, int holder) {
        const double offered = preferences.of_receiver[newcomer * receivers + receiver];
        const double held = preferences.of_receiver[holder * receivers + receiver];
        return offered > held || (offered == held && newcomer < holder);
    };

    for (int next = 0; next < preferences.proposers; ++next) {
        for (int proposer = next; proposer != none;) {
            const int receiver = best_untried(proposer);
            receiver_of_[proposer] = receiver;
            if (receiver == none) {
                break;
            }
            tried_[proposer * receivers + receiver] = 1;
            if (holder_[receiver] == none || prefers(receiver, proposer, holder_[receiver])) {
                proposer = std::exchange(holder_[receiver], proposer);
            }
        }
    }
    return receiver_of_;
}

}  // namespace skybid
