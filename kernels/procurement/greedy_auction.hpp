#pragma once

#include "kernels/core/lane_team.hpp"
#include "kernels/procurement/round.hpp"

namespace skybid::procurement {

/// The built-in schemes that need no solver.
enum class Method : int { ptero, greedy, apricing, odsh, trac, truthful, count };

SKYBID_HD inline bool names_payments(Method method) { return method != Method::odsh && method != Method::trac; }

/// The schemes that take one offer after another: A_winner with A_payment (Algorithms 3 and 4), and the baselines.
class GreedyAuction {
  public:
    SKYBID_HD GreedyAuction(Scratch& s, RoundSizes sizes)
        : scores_(after_first(s.take<double>(round_up(sizes.lots(), LaneTeam::two_least_step) + 1))),
          candidates_(s.take<Candidate>(sizes.lots())),
          members_(s.take<u64>(i64{sizes.words} * sizes.lots())),
          waiting_(s.take_span<u64>(sizes.words)) {}

    /// Takes the live offer of least score until none is left. Win or lose, its tasks stop waiting. Returns how many
    /// have won.
    template <class Team>
    SKYBID_HD int clear(Team& team, Method method, const Round& round, Win* wins) const {
        gather(method, round);
        for (int winners = 0;;) {
            const TwoLeast ranking = team.two_least(scores_, count_of(round.lots), infinity);
            if (ranking.first.place == none) {
                return winners;
            }
            const Candidate& best = candidates_[ranking.first.place];
            const Lot& lot = round.lots[ranking.first.place];
            const double fresh_load = round.load_of(lot.members, waiting_);
            const double cloud = round.rules->cloud_coins_per_mbit * fresh_load;
            if (method == Method::odsh || best.unit_price * best.load_mbit + best.extra <= cloud) {
                const double payment = ranking.second < infinity ? best.fresh * ranking.second : cloud;
                wins[winners++] = {ranking.first.place, names_payments(method) ? payment : undefined, fresh_load};
                retire(round, lot.uav);
            }
            for (int word = 0; word < round.words; ++word) {
                stop_waiting(team, method, round, word, lot.members[word] & waiting_[word]);
            }
        }
    }

  private:
    SKYBID_HD static double* after_first(double* array) {
#ifndef __CUDA_ARCH__
        if (array == nullptr) {
            return nullptr;  // The host is only counting the bytes.
        }
#endif
        return array + 1;
    }

    /// What an offer's score is made of.
    struct Candidate {
        double unit_price;
        double load_mbit;
        double extra;  ///< What its ranking price holds beside the price of its load.
        int size;
        int fresh;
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

    SKYBID_HD static double score(Method method, const Lot& lot, const Candidate& candidate) {
        if (method == Method::odsh) {
            // The shortest flight, then the most fresh tasks, then the fewest members.
            constexpr double base = 2 * max_tasks;
            return (whole_metres(lot.offer.view.flight_m) * base - candidate.fresh) * base + candidate.size;
        }
        // In this form, so that offers with the same load for each task tie exactly.
        const int tasks = max(names_payments(method) ? candidate.fresh : candidate.size, 1);
        return candidate.unit_price * (candidate.load_mbit / tasks) + candidate.extra / tasks;
    }

    /// One word of every offer's members, which are none once it is out.
    [[nodiscard]] SKYBID_HD u64* members_in(const Round& round, int word) const {
        return row(members_, word, count_of(round.lots));
    }

    SKYBID_HD void gather(Method method, const Round& round) const {
        fill(waiting_, ~u64{0});
        const int lots = count_of(round.lots);
        for (int i = 0; i < lots; ++i) {
            const Lot& lot = round.lots[i];
            const bool is_valid = round.is_valid(lot);
            for (int word = 0; word < round.words; ++word) {
                members_in(round, word)[i] = is_valid ? lot.members[word] : 0;
            }
            scores_[i] = infinity;
            if (is_valid) {
                const double flight = round.rules->flight_coins_per_m * lot.offer.view.flight_m;
                const int size = count_common(lot.members, lot.members);
                candidates_[i] = {round.uavs[lot.uav].unit_price, lot.offer.view.load_mbit,
                                  flight + markup(method, round, lot), size, size};
                scores_[i] = score(method, lot, candidates_[i]);
            }
        }
        for (int i = lots; i % LaneTeam::two_least_step != 0; ++i) {
            scores_[i] = infinity;
        }
    }

    SKYBID_HD void retire(const Round& round, int uav) const {
        for (int word = 0; word < round.words; ++word) {
            for (int i = round.first_lot[uav], end = round.first_lot[uav + 1]; i < end; ++i) {
                members_in(round, word)[i] = 0;
                scores_[i] = infinity;
            }
        }
    }

    /// Scores again the few offers that hold one of these tasks.
    template <class Team>
    SKYBID_HD void stop_waiting(Team& team, Method method, const Round& round, int word, u64 tasks) const {
        waiting_[word] &= ~tasks;
        const int lots = tasks == 0 ? 0 : count_of(round.lots);
        for (int first = 0; first < lots; first += 64) {
            const u64* members = members_in(round, word) + first;
            const u64 touched = team.mask(min(lots - first, 64), [&](i64 i) { return (members[i] & tasks) != 0; });
            for_each_task(&touched, 1, [&](int i) {
                Candidate& candidate = candidates_[first + i];
                candidate.fresh -= count_bits(members[i] & tasks);
                // Two stores, since a branch here cannot be predicted.
                scores_[first + i] = infinity;
                scores_[candidate.fresh > 0 ? first + i : none] = score(method, round.lots[first + i], candidate);
            });
        }
    }

    double* scores_;  ///< For each lot; infinite unless it is live. There is a spare place at `none`.
    Candidate* candidates_;
    u64* members_;
    std::span<u64> waiting_;
};

}  // namespace skybid::procurement
