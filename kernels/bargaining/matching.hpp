#pragma once

#include "kernels/bargaining/auction.hpp"

/// The schemes' matching (docs/methods/bargaining.md), written once for one lane of a GPU and for the CPU.
namespace skybid::bargaining {

/// Algorithm 2. A server goes through its proposals in its own ranking, and keeps each one that fits. What does not fit
/// now never will, so all servers do so at once: each takes its favourite, and rejects what then no longer fits.
/// Outcomes are added up and not branched on, since they cannot be predicted.
class ProposalRounds {
  public:
    SKYBID_HD ProposalRounds(const Auction& auction, int most_tasks)
        : auction_(auction), work_(auction.work), most_tasks_(most_tasks) {}

    /// Returns whether a server let go of a task that it had held. If none did, no deal can block.
    SKYBID_HD bool run() {
        for (int b = 0; b < auction_.bidders; ++b) {
            work_.proposal[b] = auction_.starts[b];
            work_.held[b] = none;
        }
        do {
            propose();
            while (undecided_ > 0) {
                take_favourites();
                reject_misfits();
            }
        } while (will_propose_ != 0);
        for (int i = 0, count = list_proposers(); i < count; ++i) {
            auction_.granted[work_.listed[i]] = auction_.choices[work_.proposal[work_.listed[i]]];
        }
        return displaced_ != 0;
    }

  private:
    [[nodiscard]] SKYBID_HD int has_proposal(int b) const { return work_.proposal[b] < auction_.starts[b + 1] ? 1 : 0; }

    [[nodiscard]] SKYBID_HD int list_proposers() const {
        int count = 0;
        for (int b = 0; b < auction_.bidders; ++b) {
            work_.listed[count] = b;
            count += has_proposal(b);
        }
        return count;
    }

    SKYBID_HD void compete(int b, const Choice& choice, int competing) const {
        u64& favourite = work_.favourite[choice.server];
        favourite = min(favourite, falling_key(choice.deal.revenue, b) | (static_cast<u64>(competing) - 1));
    }

    SKYBID_HD void propose() {
        for (int server = 0; server < auction_.servers; ++server) {
            auction_.rooms[server] = auction_.rooms[server].emptied();
            work_.favourite[server] = padding_key;
        }
        will_propose_ = 0;
        undecided_ = 0;
        for (int b = 0; b < auction_.bidders; ++b) {
            const int proposing = has_proposal(b);
            compete(b, auction_.choices[work_.proposal[b] + proposing - 1], proposing);
            work_.listed[undecided_] = b;
            undecided_ += proposing;
        }
    }

    SKYBID_HD void take_favourites() const {
        for (int server = 0; server < auction_.servers; ++server) {
            const int found = work_.favourite[server] != padding_key ? 1 : 0;
            const int b = index_of_key(work_.favourite[server]) & -found;
            auction_.rooms[server].take_if(found, auction_.choices[work_.proposal[b] & -found].deal.ghz);
            work_.chosen[server] = b | (found - 1);
            work_.favourite[server] = padding_key;
        }
    }

    SKYBID_HD void reject_misfits() {
        int kept = 0;
        for (int i = 0; i < undecided_; ++i) {
            const int b = work_.listed[i];
            const int proposal = work_.proposal[b];
            const Choice& choice = auction_.choices[proposal];
            const Room room = auction_.rooms[choice.server];
            const int passed_over = work_.chosen[choice.server] != b ? 1 : 0;
            const int waits = passed_over & static_cast<int>(room.taken < min(room.idle, most_tasks_)) &
                              static_cast<int>(room.used_ghz + choice.deal.ghz <= room.free_ghz);
            const int rejected = passed_over - waits;
            compete(b, choice, waits);
            work_.listed[kept] = b;
            kept += waits;
            displaced_ |= rejected & static_cast<int>(work_.held[b] == proposal);
            work_.held[b] = max(work_.held[b], proposal | -passed_over);
            work_.proposal[b] = proposal + rejected;
            will_propose_ |= rejected & has_proposal(b);
        }
        undecided_ = kept;
    }

    const Auction& auction_;
    const Auction::Work& work_;
    int most_tasks_;
    int undecided_ = 0;
    int will_propose_ = 0;
    int displaced_ = 0;
};

/// In the order of the tasks, each takes the best of its choices that is allowed and still fits.
template <class Allowed>
SKYBID_HD void take_in_turn(const Auction& auction, Allowed allowed) {
    for (int b = 0; b < auction.bidders; ++b) {
        for (int c = auction.starts[b]; c < auction.starts[b + 1]; ++c) {
            if (allowed(auction.choices[c]) && auction.fits(auction.choices[c])) {
                auction.grant(b, auction.choices[c]);
                break;
            }
        }
    }
}

/// Best responses, with each server's free frequency shared among those who choose it. reprice(choice, ghz) gives a
/// choice's deal at a lower frequency and its negotiated unit price.
template <class Reprice>
SKYBID_HD void play_best_responses(const Auction& auction, Reprice reprice) {
    constexpr int most_passes = 10;
    const auto shared = [&](Choice choice, int choosers) {
        const float ghz = choice.server == own_core
                              ? choice.deal.ghz
                              : auction.rooms[choice.server].free_ghz / static_cast<float>(choosers);
        choice.deal = ghz < choice.deal.ghz ? reprice(choice, ghz) : choice.deal;
        return choice.server == own_core || choice.deal.pleases_both() ? choice : no_choice();
    };
    const auto count_chooser = [&](const Choice& choice, int change) {
        if (choice.server != own_core) {
            auction.rooms[choice.server].taken += change;
        }
    };
    bool changed = true;
    for (int pass = 0; pass < most_passes && changed; ++pass) {
        changed = false;
        for (int b = 0; b < auction.bidders; ++b) {
            const Choice before = auction.granted[b];
            count_chooser(before, -1);
            auction.granted[b] = no_choice();
            Choice best = no_choice();
            int chosen = none;
            for (int c = auction.starts[b]; c < auction.starts[b + 1]; ++c) {
                const Choice& choice = auction.choices[c];
                const int others = choice.server == own_core ? 0 : auction.rooms[choice.server].taken;
                const bool open = choice.server == own_core ? auction.core_is_free(choice.user)
                                                            : others < auction.rooms[choice.server].idle;
                if (const Choice joined = open ? shared(choice, others + 1) : no_choice();
                    joined.task != none && (chosen == none || joined.liked_more_than(best))) {
                    best = joined;
                    chosen = c;
                }
            }
            auction.granted[b] = chosen == none ? no_choice() : auction.choices[chosen];
            count_chooser(best, 1);
            changed |= best.task != before.task || best.server != before.server;
        }
    }
    for (int b = 0; b < auction.bidders; ++b) {
        if (const int server = auction.granted[b].server; server != own_core) {
            auction.granted[b] = shared(auction.granted[b], auction.rooms[server].taken);
        }
    }
}

}  // namespace skybid::bargaining
