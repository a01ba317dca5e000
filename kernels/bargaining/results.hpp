#pragma once

#include <array>

#include "kernels/bargaining/slot.hpp"
#include "kernels/statistics/row.hpp"

namespace skybid::bargaining {

/// What a batch's trials come to, by community and then by scheme.
struct Results {
    int schemes;
    int slot_count;
    Totals* totals = nullptr;
    SlotSums* slots = nullptr;

    template <class Visit>
    void arrays(Visit visit) {
        visit(totals, schemes);
        visit(slots, i64{schemes} * slot_count);
    }
};

/// Turns results into metrics and series. An item is one result, and takes one lane.
struct ScoreTrials {
    static constexpr const char* name = "score_trials";

    Results results;
    std::array<Rule, built_in_rules> rule_of;  ///< Each scheme of `results`,
    std::array<int, built_in_rules> slot_of;   ///< and its slot in a row.
    double slot_s;
    Rows rows;

    template <class Team>
    SKYBID_HD void operator()(Team& /*team*/, int item) const {
        const Totals& totals = results.totals[item];
        if (totals.abandoned != 0) {
            return;
        }
        const int scheme = item % results.schemes;
        const int slot = slot_of[scheme];
        const Row own = rows[item / results.schemes];
        const SlotSums* gained = row(results.slots, item, results.slot_count);
        const std::array series{own.series(slot, 0), own.series(slot, 1), own.series(slot, 2)};
        double qoe = 0;
        double revenue = 0;
        for (int step = 0; step < results.slot_count; ++step) {
            series[1][step] = qoe += gained[step].qoe;
            series[2][step] = revenue += gained[step].revenue;
            series[0][step] = qoe + revenue;
        }
        own.set_metrics(
            slot,
            {qoe + revenue, qoe, revenue, ratio(totals.started, totals.tasks), ratio(totals.offloaded, totals.tasks),
             ratio(totals.on_uavs, totals.tasks), ratio(totals.sums.delay_s, totals.started),
             totals.sums.gigacycles / (results.slot_count * slot_s), ratio(totals.sums.paid_usd, totals.sums.sold_ghz),
             totals.flight_j, rule_of[scheme] == Rule::local ? undefined : totals.blocking_pairs});
    }
};

}  // namespace skybid::bargaining
