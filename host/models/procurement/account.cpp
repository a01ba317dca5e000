#include "host/models/procurement/account.hpp"

#include <algorithm>

namespace skybid::procurement {

void Account::reset() {
    sums_ = {};
    proven_ = true;
    steps_.clear();
}

void Account::add(const Cleared& cleared) {
    const Round& round = cleared.round;
    if (cleared.wins == nullptr) {
        proven_ = false;
        return;
    }
    const double full_job_j = round.parameters->full_job_j();
    auto drained = static_cast<double>(std::count_if(round.uavs.begin(), round.uavs.end(),
                                                     [&](const Bidder& uav) { return uav.left_j < full_job_j; }));
    served_.assign(round.words, 0);
    for (const Win& win : *cleared.wins) {
        const Lot& lot = round.lots[win.lot];
        const double left_j = round.uavs[lot.uav].left_j;
        add_to(served_, lot.members);
        sums_.winners_cost += round.true_cost(lot);
        sums_.payments += win.payment;
        sums_.flight_m += lot.offer.view.flight_m;
        drained += left_j >= full_job_j && left_j - lot.energy_j < full_job_j ? 1 : 0;
    }
    double cloud_mbit = 0;
    for (int task = 0; task < round.tasks.count; ++task) {
        cloud_mbit += static_cast<double>(~served_[task / 64] >> (task % 64) & 1U) * round.tasks.size_mbit[task];
    }
    offer_counts_.assign(round.uavs.size(), 0);
    for (const Lot& lot : round.lots) {
        ++offer_counts_[lot.uav];
    }
    for (const int count : offer_counts_) {
        sums_.offered += count > 0 ? 1 : 0;
        sums_.risk += count > 0 ? 1.0 / count : 0;
    }
    const double served = count_common(served_, served_);
    sums_.cloud_cost += round.parameters->cloud_coins_per_mbit * cloud_mbit;
    sums_.tasks += round.tasks.count;
    sums_.served += served;
    sums_.wins += count_of(*cleared.wins);
    sums_.uav_slots += count_of(round.uavs);
    sums_.offers += count_of(round.lots);
    steps_.push_back({social_cost(), ratio(served, round.tasks.count), ratio(drained, count_of(round.uavs))});
}

void Account::report_metrics(bool pays, Row row, int slot) const {
    if (proven_) {
        const double payments = pays ? sums_.payments : undefined;
        row.set_metrics(
            slot, {social_cost(), payments, payments + sums_.cloud_cost, payments - sums_.winners_cost,
                   ratio(sums_.served, sums_.tasks), ratio(sums_.wins, sums_.uav_slots), sums_.flight_m / 1000,
                   steps_.back().drained_share, ratio(sums_.offers, sums_.offered), ratio(sums_.risk, sums_.offered)});
    }
}

void Account::report_series(Row row, int slot) const {
    for (int step = 0; step < count_of(steps_); ++step) {
        row.series(slot, 0)[step] = steps_[step].social_cost;
        row.series(slot, 1)[step] = steps_[step].served_share;
        row.series(slot, 2)[step] = steps_[step].drained_share;
    }
}

}  // namespace skybid::procurement
