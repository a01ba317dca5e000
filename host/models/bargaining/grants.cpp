#include "host/models/bargaining/grants.hpp"

#include <algorithm>

namespace skybid::bargaining {
namespace {

/// The scheme may have added in another order, or in double.
constexpr float tolerance = 1e-6F;

class Registrar {
  public:
    Registrar(const SchemeInfo& scheme, const RunTrials& run, Trial& trial)
        : scheme_(scheme), run_(run), rules_(run.rules), slot_(run.stage.low), trial_(trial), auction_(trial.auction) {
        for (Room& room : std::span(auction_.rooms, auction_.servers)) {
            room.used_ghz = -tolerance * room.free_ghz;
        }
    }

    void enter(const full::Grant& grant) {
        const int bidder = bidder_of(grant.task);
        require(bidder != none || std::count(trial_.waiting, trial_.waiting + trial_.waiting_count, grant.task) > 0,
                grant, "is for a task that does not wait");
        require(grant.server >= own_core && grant.server < auction_.servers, grant,
                "names a server that does not exist");
        require(bidder == none ? !trial_.has_started(grant.task) : auction_.granted[bidder].task == none, grant,
                "is the second for its task");
        const Choice choice = grant.terms ? on_own_terms(grant, *grant.terms) : negotiated(grant, bidder);
        require(auction_.fits(choice), grant, "does not fit beside those before it");
        if (bidder != none) {
            auction_.grant(bidder, choice);
        } else {
            auction_.rooms[choice.server].take(choice.deal.ghz);
            start(choice);
        }
    }

    /// Leaves the auction as it would be if it had never had local choices.
    void start_local_first() {
        int bidders = 0;
        int kept = 0;
        for (int b = 0; b < auction_.bidders; ++b) {
            const Choice granted = auction_.granted[b];
            const bool runs_locally = granted.task != none && granted.server == own_core;
            const int first = kept;
            for (int c = auction_.starts[b]; c < auction_.starts[b + 1] && !runs_locally; ++c) {
                if (auction_.choices[c].server != own_core) {
                    auction_.choices[kept++] = auction_.choices[c];
                }
            }
            if (kept > first) {
                auction_.starts[bidders] = first;
                auction_.granted[bidders++] = granted;
            } else if (granted.task != none) {
                start(granted);
            }
        }
        auction_.starts[bidders] = kept;
        auction_.bidders = bidders;
    }

    void check_moves(const std::vector<std::array<double, 2>>& moves) const {
        if (!moves.empty() && count_of(moves) != auction_.servers - 1) {
            throw Infeasible(scheme_, fmt::format("in slot {}, it has moves for {} UAVs, and the market has {}", slot_,
                                                  moves.size(), auction_.servers - 1));
        }
        for (int uav = 0; uav < count_of(moves); ++uav) {
            const double step_m = std::sqrt(square(moves[uav][0]) + square(moves[uav][1]));
            if (!(step_m <= (1 + 10 * tolerance) * rules_.reach_m())) {
                throw Infeasible(scheme_,
                                 fmt::format("in slot {}, UAV {} moves {:.6g} m, and can fly {:.6g} in an epoch", slot_,
                                             uav, step_m, rules_.reach_m()));
            }
        }
    }

  private:
    void require(bool holds, const full::Grant& grant, const char* flaw) const {
        if (!holds) {
            throw Infeasible(scheme_, fmt::format("in slot {}, the grant of server {} to task {} {}", slot_,
                                                  grant.server, grant.task, flaw));
        }
    }

    /// `none` for a task that has no choice.
    [[nodiscard]] int bidder_of(int task) const {
        const int* end = auction_.starts + auction_.bidders;
        const int* found = std::partition_point<const int*>(
            auction_.starts, end, [&](int start) { return auction_.choices[start].task < task; });
        return found != end && auction_.choices[*found].task == task ? static_cast<int>(found - auction_.starts) : none;
    }

    [[nodiscard]] Choice negotiated(const full::Grant& grant, int bidder) const {
        const Choice* first = auction_.choices + (bidder == none ? 0 : auction_.starts[bidder]);
        const Choice* end = bidder == none ? first : auction_.choices + auction_.starts[bidder + 1];
        const Choice* found = std::find_if(first, end, [&](const Choice& own) { return own.server == grant.server; });
        require(found != end, grant, "is no option");
        return *found;
    }

    [[nodiscard]] Choice on_own_terms(const full::Grant& grant, full::Terms own) const {
        require(grant.server != own_core, grant, "has terms, which a user's own core does not");
        require(own.ghz >= 1e-30 && own.ghz <= 1e30, grant, "has no finite frequency above 0");
        require(rules_.frequency == Frequency::shared ||
                    own.ghz <= (1 + tolerance) * trial_.market.server[grant.server].cpu_ghz,
                grant, "has more frequency than one core");
        require(own.price_usd_per_ghz >= 0 && own.price_usd_per_ghz <= (1 + tolerance) * rules_.price_cap_usd_per_ghz,
                grant, "has a price that is not between 0 and the price cap");
        require(own.price_usd_per_ghz * own.ghz <= (1 + tolerance) * rules_.user_budget_usd, grant,
                "costs more than its user's budget");
        const Terms terms = trial_.terms(rules_, grant.task, grant.server, slot_);
        require(terms.upload_s + terms.gigacycles / own.ghz <= (1 + tolerance) * terms.left_s, grant,
                "misses its deadline");
        const auto ghz = static_cast<float>(own.ghz);
        return {grant.task, trial_.market.tasks[grant.task].user, grant.server,
                Negotiator(rules_).deal(terms, ghz, static_cast<float>(own.price_usd_per_ghz),
                                        Negotiator::benefit(terms, ghz))};
    }

    void start(const Choice& choice) {
        run_.host.tell(&Watcher::starting, trial_, choice, slot_);
        trial_.start(rules_, choice, slot_);
    }

    const SchemeInfo& scheme_;
    const RunTrials& run_;
    const Rules& rules_;
    int slot_;
    Trial& trial_;
    Auction& auction_;
};

}  // namespace

void enter_decision(const SchemeInfo& scheme, const full::Decision& decision, const RunTrials& run, Trial& trial) {
    Registrar registrar(scheme, run, trial);
    for (const full::Grant& grant : decision.grants) {
        registrar.enter(grant);
    }
    if (decision.local_first) {
        registrar.start_local_first();
    }
    registrar.check_moves(decision.moves);
}

}  // namespace skybid::bargaining
