#pragma once

#include "kernels/bargaining/negotiation.hpp"
#include "kernels/core/sort_key.hpp"

namespace skybid::bargaining {

/// In place of a server: the user's own core.
inline constexpr int own_core = -1;

/// A way to run a task.
struct Choice {
    int task;  ///< `none` for no choice.
    int user;
    int server;
    Deal deal;

    /// A task ranks by its utility; then local first, then the lower server.
    [[nodiscard]] SKYBID_HD bool liked_more_than(const Choice& other) const {
        return deal.qoe > other.deal.qoe || (deal.qoe == other.deal.qoe && server < other.server);
    }

    /// A server ranks by its revenue; then the lower task.
    [[nodiscard]] SKYBID_HD bool outranks(const Choice& other) const {
        return deal.revenue == other.deal.revenue ? task < other.task : deal.revenue > other.deal.revenue;
    }
};

inline constexpr SKYBID_HD Choice no_choice() { return {none, none, own_core, {0, 0, 0, 0}}; }

/// What a server has free at the start of a slot, and has given away in it.
struct Room {
    int idle;
    float free_ghz;
    int taken;
    float used_ghz;

    /// Just so, since a deal for exactly all that is free is the common case.
    [[nodiscard]] SKYBID_HD bool fits(float ghz) const { return taken < idle && used_ghz + ghz <= free_ghz; }

    SKYBID_HD void take(float ghz) {
        ++taken;
        used_ghz += ghz;
    }

    /// `taking` is 1 or 0.
    SKYBID_HD void take_if(int taking, float ghz) {
        taken += taking;
        used_ghz += static_cast<float>(taking) * ghz;
    }

    [[nodiscard]] SKYBID_HD Room emptied() const { return {idle, free_ghz, 0, 0}; }
};

/// The matching of one slot. A *bidder* is a waiting task that has a choice; they come in the order of the tasks.
struct Auction {
    int bidders;
    int servers;
    Choice* choices;  ///< Each bidder's, best liked first.
    int* starts;      ///< Of each bidder among the choices, and the end.
    Room* rooms;
    Choice* granted;  ///< For each bidder.

    struct Work {
        int* proposal;  ///< For each bidder, its place among the choices,
        int* held;      ///< and the last that a server took.
        int* listed;
        u64* favourite;  ///< For each server.
        int* chosen;     ///< For each server, and one more.
    };

    Work work;

    /// A local choice fits unless another task of its user has one.
    [[nodiscard]] SKYBID_HD bool core_is_free(int user) const {
        bool free = true;
        for (int b = 0; b < bidders; ++b) {
            free &= granted[b].user != user || granted[b].server != own_core;
        }
        return free;
    }

    [[nodiscard]] SKYBID_HD bool fits(const Choice& choice) const {
        return choice.server == own_core ? core_is_free(choice.user) : rooms[choice.server].fits(choice.deal.ghz);
    }

    SKYBID_HD void grant(int bidder, const Choice& choice) const {
        granted[bidder] = choice;
        if (choice.server != own_core) {
            rooms[choice.server].take(choice.deal.ghz);
        }
    }

    /// Calls visit(bidder, choice) for each deal that its task likes more than its grant, and that would fit beside the
    /// granted tasks which the server ranks above it.
    template <class Visit>
    SKYBID_HD void for_each_blocking_deal(Visit visit) const {
        // Each server's granted bidders, as a chain.
        int* first = work.chosen - own_core;
        int* next = work.listed;
        for (int server = own_core; server < servers; ++server) {
            first[server] = none;
        }
        for (int b = bidders - 1; b >= 0; --b) {
            next[b] = first[granted[b].server];
            first[granted[b].server] = b;
        }
        for (int b = 0; b < bidders; ++b) {
            for (int c = starts[b]; c < starts[b + 1] && choices[c].deal.qoe > granted[b].deal.qoe; ++c) {
                const Choice& choice = choices[c];
                if (choice.server == own_core || choice.server == granted[b].server) {
                    continue;
                }
                Room room = rooms[choice.server].emptied();
                for (int other = first[choice.server]; other != none; other = next[other]) {
                    room.take_if(granted[other].outranks(choice) ? 1 : 0, granted[other].deal.ghz);
                }
                if (room.fits(choice.deal.ghz)) {
                    visit(b, choice);
                }
            }
        }
    }
};

}  // namespace skybid::bargaining
