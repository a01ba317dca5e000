#pragma once

#include "kernels/bargaining/host_part.hpp"
#include "kernels/bargaining/matching.hpp"
#include "kernels/bargaining/negotiation_table.hpp"
#include "kernels/bargaining/slot_search.hpp"

namespace skybid::bargaining {

enum class Rule : int { tjcct, local, greedy, nearest, game, cooperative, optimal, by_host };

inline constexpr int built_in_rules = static_cast<int>(Rule::by_host);

/// Whether a rule weighs local choices in its matching, instead of starting them first.
SKYBID_HD inline bool weighs_local(Rule rule) {
    return rule == Rule::greedy || rule == Rule::game || rule == Rule::optimal || rule == Rule::by_host;
}

/// One trial's sequential work in one slot, before and after the negotiations that all trials of a team share.
struct SlotSteps {
    const Rules& rules;
    const HostPart& host;
    const Negotiator& negotiator;
    Rule rule;
    int slot;

    /// Opens the slot, lists the choices that may come about, and returns how many need negotiating.
    SKYBID_HD int open(Trial& trial) const {
        const bool one_at_a_time =
            rule == Rule::cooperative && rules.cooperative_limit == CooperativeLimit::running_task;
        trial.open_slot(rules, slot, one_at_a_time ? 1 : trial.capacities.cores);
        const bool local_step = rule == Rule::local || (!weighs_local(rule) && rules.local_first);
        const int open_servers = rule == Rule::local ? 0 : trial.open_count;
        const int old_tasks = trial.waiting_count;
        const int first_new = trial.market.first_task[slot];
        const int tasks = old_tasks + trial.market.first_task[slot + 1] - first_new;
        Choice* choices = trial.auction.choices;
        int kept = 0;
        int count = 0;
        int local_count = 0;
        for (int i = 0; i < tasks; ++i) {
            const int index = trial.waiting[kept] = i < old_tasks ? trial.waiting[i] : first_new + i - old_tasks;
            const Task& task = trial.market.tasks[index];
            if (local_step) {
                try_locally(trial, index);
            } else if (weighs_local(rule)) {
                choices[count] = trial.local_choice(rules, index, slot);
                local_count += choices[count].task != none ? 1 : 0;
                count += choices[count].task != none ? 1 : 0;
            }
            const float left_s = static_cast<float>(!trial.has_started(index)) * rules.time_left_s(task, slot);
            kept += trial.can_finish(task, left_s) ? 1 : 0;
            const float* uploads = trial.uploads(index);
            for (int place = 0; place < open_servers; ++place) {
                const int server = trial.open_servers[place];
                choices[count].task = index;
                choices[count].server = server;
                count += task.gigacycles < (left_s - uploads[server]) * trial.auction.rooms[server].free_ghz ? 1 : 0;
            }
        }
        trial.waiting_count = kept;
        trial.choice_count = count;
        return count - local_count;
    }

    SKYBID_HD void submit(const Trial& trial, const NegotiationTable& table, int row) const {
        for (int c = 0; c < trial.choice_count; ++c) {
            if (const Choice& choice = trial.auction.choices[c]; choice.server != own_core) {
                table.set(row++, trial.terms(rules, choice.task, choice.server, slot));
            }
        }
    }

    /// Keeps the deals that please both sides, each task's in its order of liking.
    SKYBID_HD static void gather_choices(Trial& trial, const NegotiationTable& table, int row) {
        Auction& auction = trial.auction;
        int kept = 0;
        int bidders = 0;
        for (int c = 0; c < trial.choice_count; ++c) {
            Choice choice = auction.choices[c];
            if (choice.server != own_core) {
                choice.user = trial.market.tasks[choice.task].user;
                choice.deal = table.deal(row++);
                if (!choice.deal.pleases_both()) {
                    continue;
                }
            }
            if (kept == 0 || auction.choices[kept - 1].task != choice.task) {
                auction.granted[bidders] = no_choice();
                auction.starts[bidders++] = kept;
            }
            int place = kept++;
            for (; place > auction.starts[bidders - 1] && choice.liked_more_than(auction.choices[place - 1]); --place) {
                auction.choices[place] = auction.choices[place - 1];
            }
            auction.choices[place] = choice;
        }
        auction.starts[bidders] = kept;
        auction.bidders = bidders;
    }

    /// Matches, unless the host has, and starts what is granted. `search` is the trial's room for a `SlotSearch`.
    SKYBID_HD void close(Trial& trial, Scratch search) const {
        const Auction& auction = trial.auction;
        if (auction.bidders > 0) {
            if (const bool may_be_blocked = match(trial, search); may_be_blocked) {
                auction.for_each_blocking_deal(
                    [&](int /*bidder*/, const Choice& /*deal*/) { ++trial.totals.blocking_pairs; });
            }
            host.tell(&Watcher::matched, trial, slot);
        }
        for (int b = 0; b < auction.bidders; ++b) {
            if (auction.granted[b].task != none) {
                start(trial, auction.granted[b]);
            }
        }
        if (rule != Rule::local && !weighs_local(rule) && !rules.local_first) {
            for (int i = 0; i < trial.waiting_count; ++i) {
                try_locally(trial, trial.waiting[i]);
            }
        }
        trial.close_slot();
    }

  private:
    SKYBID_HD void start(Trial& trial, const Choice& choice) const {
        host.tell(&Watcher::starting, trial, choice, slot);
        trial.start(rules, choice, slot);
    }

    SKYBID_HD void try_locally(Trial& trial, int task) const {
        if (const Choice choice = trial.local_choice(rules, task, slot); choice.task != none) {
            start(trial, choice);
        }
    }

    SKYBID_HD void match_optimally(Trial& trial, Scratch memory) const {
        constexpr int node_limit = 1'000'000;
        const Auction& auction = trial.auction;
        if (trial.totals.abandoned != 0) {
            return;
        }
        host.heed_stop();
        const int* best = SlotSearch(memory, auction.bidders, auction.servers).best_assignment(auction, node_limit);
        trial.totals.abandoned = best == nullptr ? 1 : 0;
        for (int bidder = 0; best != nullptr && bidder < auction.bidders; ++bidder) {
            if (best[bidder] != none) {
                auction.grant(bidder, auction.choices[best[bidder]]);
            }
        }
    }

    /// Returns false if the outcome is stable by construction.
    [[nodiscard]] SKYBID_HD bool match(Trial& trial, Scratch search) const {
        if (rule == Rule::tjcct || rule == Rule::cooperative) {
            const int most_tasks = rule == Rule::cooperative ? 1 : trial.auction.bidders;
            return ProposalRounds(trial.auction, most_tasks).run() || rule == Rule::cooperative;
        }
        if (rule == Rule::optimal) {
            match_optimally(trial, search);
        } else if (rule == Rule::game) {
            play_best_responses(trial.auction, [&](const Choice& choice, float ghz) {
                const Terms terms = trial.terms(rules, choice.task, choice.server, slot);
                return negotiator.deal(terms, ghz, choice.deal.price, Negotiator::benefit(terms, ghz));
            });
        } else if (rule != Rule::by_host) {
            take_in_turn(trial.auction, [&](const Choice& choice) {
                return rule == Rule::greedy || choice.server == trial.nearest[trial.ring(choice.task)];
            });
        }
        return true;
    }
};

}  // namespace skybid::bargaining
