#pragma once

#include "kernels/core/scratch.hpp"
#include "kernels/procurement/round.hpp"

namespace skybid::procurement {

/// The built-in schemes that need no solver.
enum class Method : int { ptero, greedy, apricing, odsh, trac, truthful, count };

SKYBID_HD inline bool names_payments(Method method) { return method != Method::odsh && method != Method::trac; }

/// The schemes that take one offer after another: A_winner with A_payment (Algorithms 3 and 4), and the baselines.
class GreedyAuction {
  public:
    SKYBID_HD GreedyAuction(Scratch& s, RoundSizes sizes)
        : live_(s.take<Candidate>(sizes.lots())), waiting_(s.take_span<u64>(sizes.words)) {}

    /// Takes the live offer of least score until none is left. Win or lose, its tasks stop waiting. Returns how many
    /// have won.
    SKYBID_HD int clear(Method method, const Round& round, Win* wins) const {
        int winners = 0;
        int retired = none;
        for (Ranking ranking{gather(method, round)};;) {
            ranking = rank(method, round, ranking.live, retired);
            if (ranking.best == none) {
                return winners;
            }
            const Candidate& best = live_[ranking.best];
            const Lot& lot = round.lots[best.lot];
            const double fresh_load = round.load_of(lot.members, waiting_);
            const double cloud = round.rules->cloud_coins_per_mbit * fresh_load;
            retired = none;
            if (method == Method::odsh ||
                round.uavs[lot.uav].unit_price * lot.offer.view.load_mbit + best.extra <= cloud) {
                const double payment = ranking.second < infinity ? best.fresh * ranking.second : cloud;
                wins[winners++] = {best.lot, names_payments(method) ? payment : undefined, fresh_load};
                retired = lot.uav;
            }
            remove_from(waiting_, lot.members);
        }
    }

  private:
    /// A live offer.
    struct Candidate {
        int lot;
        int fresh;
        double extra;  ///< What its ranking price holds beside the price of its load.
        double score;
    };

    struct Ranking {
        int live;
        int best = none;
        double least = infinity;
        double second = infinity;
    };

    /// By Wang and Duan's value of a limited capacity over time.
    SKYBID_HD static double opportunity_cost(const Round& round, const Lot& lot) {
        const double full_job_j = round.rules->full_job_j();
        if (full_job_j == 0) {
            return 0;
        }
        const auto jobs =
            static_cast<int>(clamp<double>(::ceil(round.uavs[lot.uav].left_j / full_job_j), 1, round.slots));
        return (round.job_values[jobs] - round.job_values[jobs - 1]) *
               max(round.rules->cloud_coins_per_mbit * lot.offer.view.load_mbit - round.claim(lot), 0.0) *
               lot.energy_j / full_job_j;
    }

    SKYBID_HD static double markup(Method method, const Round& round, const Lot& lot) {
        if (method == Method::ptero) {
            return round.markups[lot.uav] * lot.energy_j;
        }
        return method == Method::apricing ? opportunity_cost(round, lot) : 0;
    }

    SKYBID_HD static double score(Method method, const Round& round, const Lot& lot, const Candidate& candidate) {
        const int tasks = names_payments(method) ? candidate.fresh : count_common(lot.members, lot.members);
        if (method == Method::odsh) {
            // The shortest flight, then the most fresh tasks, then the fewest members.
            constexpr double base = 2 * max_tasks;
            return (whole_metres(lot.offer.view.flight_m) * base - candidate.fresh) * base + tasks;
        }
        // In this form, so that offers with the same load for each task tie exactly.
        return round.uavs[lot.uav].unit_price * (double{lot.offer.view.load_mbit} / tasks) + candidate.extra / tasks;
    }

    [[nodiscard]] SKYBID_HD int gather(Method method, const Round& round) const {
        fill(waiting_, ~u64{0});
        int live = 0;
        for (int i = 0; i < count_of(round.lots); ++i) {
            if (const Lot& lot = round.lots[i]; round.is_valid(lot)) {
                const double flight = round.rules->flight_coins_per_m * lot.offer.view.flight_m;
                live_[live++] = {i, 0, flight + markup(method, round, lot), 0};
            }
        }
        return live;
    }

    /// Drops the offers of the retired UAV, and those with no fresh task.
    [[nodiscard]] SKYBID_HD Ranking rank(Method method, const Round& round, int live, int retired) const {
        Ranking ranking{0};
        for (int i = 0; i < live; ++i) {
            Candidate candidate = live_[i];
            const Lot& lot = round.lots[candidate.lot];
            const int fresh = lot.uav == retired ? 0 : count_common(lot.members, waiting_);
            if (fresh == 0) {
                continue;
            }
            if (fresh != candidate.fresh) {
                candidate.fresh = fresh;
                candidate.score = score(method, round, lot, candidate);
            }
            // Selected, since a branch here cannot be predicted.
            ranking.best = candidate.score < ranking.least ? ranking.live : ranking.best;
            ranking.second = min(ranking.second, max(ranking.least, candidate.score));
            ranking.least = min(ranking.least, candidate.score);
            live_[ranking.live++] = candidate;
        }
        return ranking;
    }

    Candidate* live_;
    std::span<u64> waiting_;
};

}  // namespace skybid::procurement
