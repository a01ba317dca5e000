#pragma once

#include "kernels/core/lane_sort.hpp"
#include "kernels/core/scratch.hpp"
#include "kernels/procurement/round.hpp"

namespace skybid::procurement {

/// Ours: UAVs take turns by rising price, and each is paid by Myerson's rule. Truthful within a slot.
class TruthfulAuction {
  public:
    SKYBID_HD TruthfulAuction(Scratch& s, RoundSizes sizes)
        : admissible_(s.take<Admissible>(sizes.lots())),
          starts_(s.take<int>(sizes.uavs + 1)),
          turns_(s.take<int>(sizes.uavs)),
          won_(s.take<int>(sizes.uavs)),
          taken_(s.take_span<u64>(sizes.words)) {}

    /// Returns how many have won.
    SKYBID_HD int clear(const Round& round, Win* wins) const {
        const int turns = gather(round);
        const int winners = take_turns(round, turns, none);
        for (int i = 0; i < winners; ++i) {
            wins[i] = {won_[i], 0, round.lots[won_[i]].offer.view.load_mbit};
        }
        for (int i = 0; i < winners; ++i) {
            wins[i].payment = payment(round, turns, round.lots[wins[i].lot]);
        }
        return winners;
    }

  private:
    struct Admissible {
        int lot;
        float load_mbit;
        double ceiling;  ///< The unit price at which it would cost as much as the cloud.
    };

    [[nodiscard]] SKYBID_HD std::span<const Admissible> offers_of(int uav) const {
        return {admissible_ + starts_[uav], admissible_ + starts_[uav + 1]};
    }

    /// Returns how many UAVs have a turn.
    [[nodiscard]] SKYBID_HD int gather(const Round& round) const {
        constexpr double pace = 3;  // A job may take this many slots' even share of the energy that is left.
        const double share = min(1.0, pace / (round.slots - round.slot));
        int turns = 0;
        int end = starts_[0] = 0;
        for (int uav = 0; uav < count_of(round.uavs); ++uav) {
            const Bidder& bidder = round.uavs[uav];
            for (int i = round.first_lot[uav]; i < round.first_lot[uav + 1]; ++i) {
                const View view = round.lots[i].offer.view;
                const double ceiling = round.rules->cloud_coins_per_mbit -
                                       round.rules->flight_coins_per_m * view.flight_m / view.load_mbit;
                if (bidder.budget_j > 0 && round.lots[i].energy_j <= bidder.left_j * share &&
                    bidder.unit_price < ceiling) {
                    admissible_[end++] = {i, view.load_mbit, ceiling};
                }
            }
            starts_[uav + 1] = end;
            sort_on_lane(admissible_ + starts_[uav], end - starts_[uav], [](const Admissible& a, const Admissible& b) {
                return a.load_mbit != b.load_mbit ? a.load_mbit > b.load_mbit : a.lot < b.lot;
            });
            if (end > starts_[uav]) {
                turns_[turns++] = uav;
            }
        }
        sort_on_lane(turns_, turns, [&](int a, int b) {
            const double price = round.uavs[a].unit_price;
            return price != round.uavs[b].unit_price ? price < round.uavs[b].unit_price : a < b;
        });
        return turns;
    }

    /// Lists the winning lots in `won_`, and returns how many.
    [[nodiscard]] SKYBID_HD int take_turns(const Round& round, int turns, int absent) const {
        fill(taken_, 0);
        int winners = 0;
        for (int turn = 0; turn < turns; ++turn) {
            const int uav = turns_[turn];
            int place = uav == absent ? starts_[uav + 1] : starts_[uav];
            while (place < starts_[uav + 1] && overlap(round.lots[admissible_[place].lot].members, taken_)) {
                ++place;
            }
            if (place < starts_[uav + 1]) {
                won_[winners++] = admissible_[place].lot;
                add_to(taken_, round.lots[admissible_[place].lot].members);
            }
        }
        return winners;
    }

    /// Its claim, plus the integral of the load that it would still win at each higher price.
    [[nodiscard]] SKYBID_HD double payment(const Round& round, int turns, const Lot& lot) const {
        const int rivals = take_turns(round, turns, lot.uav);
        double level = round.uavs[lot.uav].unit_price;
        double paid = round.claim(lot);
        for (const Admissible& offer : offers_of(lot.uav)) {
            // The replay's winners come by rising price, so the first that shares a task sets the limit.
            int rival = 0;
            while (rival < rivals && !overlap(round.lots[won_[rival]].members, round.lots[offer.lot].members)) {
                ++rival;
            }
            const double limit = rival == rivals
                                     ? offer.ceiling
                                     : min(offer.ceiling, round.uavs[round.lots[won_[rival]].uav].unit_price);
            paid += max(limit - level, 0.0) * offer.load_mbit;
            level = max(level, limit);
        }
        return paid;
    }

    Admissible* admissible_;  ///< By UAV, then by falling load.
    int* starts_;
    int* turns_;
    int* won_;
    std::span<u64> taken_;
};

}  // namespace skybid::procurement
