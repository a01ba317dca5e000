#include "host/ledger/voting.hpp"

#include <algorithm>
#include <numeric>

namespace skybid::ledger {

void elect(std::span<const double> approving_stake, int seats, std::vector<int>& committee) {
    committee.resize(approving_stake.size());
    std::iota(committee.begin(), committee.end(), 0);
    seats = min(seats, count_of(committee));
    std::partial_sort(committee.begin(), committee.begin() + seats, committee.end(), [&](int a, int b) {
        return approving_stake[a] != approving_stake[b] ? approving_stake[a] > approving_stake[b] : a < b;
    });
    committee.resize(seats);
}

void vote_in_turn(std::span<const int> committee, std::span<const char> dishonest, Agreement& agreement) {
    const int seats = count_of(committee);
    agreement.reset();
    for (const int proposer : committee) {
        ++agreement.rounds;
        agreement.messages += (seats - 1) + static_cast<double>(seats) * (seats - 1);
        agreement.proposer = proposer;
        agreement.approvers.clear();
        std::copy_if(committee.begin(), committee.end(), std::back_inserter(agreement.approvers),
                     [&](int node) { return dishonest[node] == dishonest[proposer]; });
        if (count_of(agreement.approvers) >= supermajority(seats)) {
            agreement.stored = dishonest[proposer] != 0 ? Stored::forged_block : Stored::true_block;
            return;
        }
    }
}

}  // namespace skybid::ledger
