#pragma once

#include "kernels/bargaining/auction.hpp"

/// The schemes' step 4, written once for one lane of a GPU and for the CPU.
namespace skybid::bargaining {

/// A server goes through its held and new tasks in its own ranking, and keeps each one that fits.
SKYBID_HD inline bool review_proposals(const Auction& auction, int server, int most_tasks) {
    Room room = auction.rooms[server].emptied();
    room.idle = min(room.idle, most_tasks);
    // What does not fit now never will, so the best of those that fit is next. The search has no branch to mispredict.
    constexpr int kept = own_core - 1;
    for (;;) {
        int best = none;
        float best_revenue = 0;
        for (int b = 0; b < auction.bidders; ++b) {
            const Choice& held = auction.granted[b];
            const int open = static_cast<int>(held.server == server) &
                             static_cast<int>(room.used_ghz + held.deal.ghz <= room.free_ghz);
            const float revenue = static_cast<float>(open) * held.deal.revenue;
            best = revenue > best_revenue ? b : best;
            best_revenue = max(best_revenue, revenue);
        }
        if (best == none || room.taken == room.idle) {
            break;
        }
        room.take(auction.granted[best].deal.ghz);
        auction.granted[best].server = kept;
    }
    bool rejected = false;
    for (int b = 0; b < auction.bidders; ++b) {
        Choice& held = auction.granted[b];
        if (held.server == server) {
            held = no_choice();
            rejected = true;
        }
        held.server = held.server == kept ? server : held.server;
    }
    return rejected;
}

/// Algorithm 2. While it runs, a room's `taken` counts the proposals that its server has had, and `used_ghz` marks a
/// new one.
SKYBID_HD inline void defer_acceptance(const Auction& auction, int most_tasks) {
    for (int b = 0; b < auction.bidders; ++b) {
        auction.cursor[b] = auction.starts[b];
    }
    for (bool rejected = true; rejected;) {
        for (int b = 0; b < auction.bidders; ++b) {
            if (auction.granted[b].task == none && auction.cursor[b] < auction.starts[b + 1]) {
                auction.granted[b] = auction.choices[auction.cursor[b]++];
                auction.rooms[auction.granted[b].server].take(1);
            }
        }
        rejected = false;
        for (int server = 0; server < auction.servers; ++server) {
            // A lone proposal always fits, as it was negotiated for what is free.
            if (auction.rooms[server].used_ghz > 0 && auction.rooms[server].taken > 1) {
                rejected |= review_proposals(auction, server, most_tasks);
            }
            auction.rooms[server].used_ghz = 0;
        }
    }
}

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
