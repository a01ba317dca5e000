#pragma once

#include "kernels/procurement/round.hpp"
#include "kernels/statistics/row.hpp"

namespace skybid::procurement {

/// What one fleet comes to over its slots.
class Account {
  public:
    SKYBID_HD void add(const Round& round, std::span<const Win> wins) {
        const double full_job_j = round.rules->full_job_j();
        int drained = 0;
        for (int uav = 0; uav < count_of(round.uavs); ++uav) {
            const int offers = round.first_lot[uav + 1] - round.first_lot[uav];
            drained += round.uavs[uav].left_j < full_job_j ? 1 : 0;
            offered_ += offers > 0 ? 1 : 0;
            risk_ += offers > 0 ? 1.0 / offers : 0;
        }
        for (const Win& win : wins) {
            const Lot& lot = round.lots[win.lot];
            const double left_j = round.uavs[lot.uav].left_j;
            winners_cost_ += round.true_cost(lot);
            payments_ += is_defined(win.payment) ? win.payment : 0;
            flight_m_ += lot.offer.view.flight_m;
            drained += left_j >= full_job_j && left_j - lot.energy_j < full_job_j ? 1 : 0;
        }
        const int served = add_tasks(round, wins);
        wins_ += count_of(wins);
        uav_slots_ += count_of(round.uavs);
        offers_ += count_of(round.lots);
        served_share_ = ratio(served, round.tasks.count);
        drained_share_ = ratio(drained, count_of(round.uavs));
    }

    [[nodiscard]] SKYBID_HD double social_cost() const { return winners_cost_ + cloud_cost_; }

    /// After each slot.
    SKYBID_HD void report_step(int step, Row row, int slot) const {
        row.series(slot, 0)[step] = social_cost();
        row.series(slot, 1)[step] = served_share_;
        row.series(slot, 2)[step] = drained_share_;
    }

    /// After the last.
    SKYBID_HD void report_metrics(bool pays, Row row, int slot) const {
        const double payments = pays ? payments_ : undefined;
        row.set_metrics(slot, {social_cost(), payments, payments + cloud_cost_, payments - winners_cost_,
                               ratio(served_, tasks_), ratio(wins_, uav_slots_), flight_m_ / 1000, drained_share_,
                               ratio(offers_, offered_), ratio(risk_, offered_)});
    }

  private:
    /// Returns how many are served. The cloud takes the others.
    SKYBID_HD int add_tasks(const Round& round, std::span<const Win> wins) {
        int served = 0;
        double cloud_mbit = 0;
        for (int w = 0; w < round.words; ++w) {
            u64 taken = 0;
            for (const Win& win : wins) {
                taken |= round.lots[win.lot].members[w];
            }
            served += count_bits(taken);
            for (int task = 64 * w; task < min(64 * (w + 1), round.tasks.count); ++task) {
                cloud_mbit +=
                    static_cast<double>(static_cast<int>(~taken >> (task % 64) & 1U)) * round.tasks.size_mbit[task];
            }
        }
        cloud_cost_ += round.rules->cloud_coins_per_mbit * cloud_mbit;
        tasks_ += round.tasks.count;
        served_ += served;
        return served;
    }

    double winners_cost_ = 0;
    double cloud_cost_ = 0;
    double payments_ = 0;
    double tasks_ = 0;
    double served_ = 0;
    double wins_ = 0;
    double uav_slots_ = 0;
    double flight_m_ = 0;
    double offered_ = 0;  ///< UAVs' slots with an offer.
    double offers_ = 0;
    double risk_ = 0;
    double served_share_ = 0;   ///< In the latest slot,
    double drained_share_ = 0;  ///< and after it.
};

}  // namespace skybid::procurement
