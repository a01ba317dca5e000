#include "host/engine/lies.hpp"

#include <algorithm>

#include "host/models/procurement/audit.hpp"

namespace skybid::procurement {
namespace {

double utility_of(int uav, const Round& round, const Wins& wins) {
    const auto won =
        std::find_if(wins.begin(), wins.end(), [&](const Win& win) { return round.lots[win.lot].uav == uav; });
    return won == wins.end() ? 0 : won->payment - round.true_cost(round.lots[won->lot]);
}

double gain_margin(const Rules& rules) { return 1e-4 * rules.cloud_coins_per_mbit * rules.capacity_mbit; }

}  // namespace

void audit_lies_in_slot(SlotAuction& auction, const SchemeEntry& scheme, const Cleared& honest_slot, Finding& finding) {
    Round round = honest_slot.round;
    std::vector<Bidder> reports(round.uavs.begin(), round.uavs.end());
    round.uavs = reports;
    for (int uav = 0; uav < count_of(round.uavs); ++uav) {
        const double honest = utility_of(uav, round, *honest_slot.wins);
        const Lie best = find_best_lies(
            {2.0, 1.5, 1.25, 1.1, 1.05, 0.95, 0.9, 0.8, 0.5}, 1, nullptr,
            [&](double factor) { round.uavs[uav].unit_price = factor * round.unit_costs[uav]; },
            [&](int /*scheme*/) { return utility_of(uav, round, *auction.clear(scheme, round)); })[0];
        finding.at_most(best.utility - honest, gain_margin(*round.rules), [&] {
            return fmt::format(
                "in slot {}, UAV {} gains {:.4g} coins by bidding {} times its cost: its utility rises from {:.4g} to "
                "{:.4g}.",
                round.slot, uav, best.utility - honest, best.factor, honest, best.utility);
        });
    }
}

/// All factors fly side by side, as fleets that share each slot's catalogue.
void audit_lies_across_slots(const Context& context, const Community& community, const SchemeEntry& scheme,
                             Finding& finding) {
    const std::vector<double> factors{1, 0.9, 1.1, 1.5};
    for (int uav = 0; uav < community.uavs; ++uav) {
        std::vector<FleetRule> fleets(factors.size());
        std::transform(factors.begin(), factors.end(), fleets.begin(), [&](double factor) {
            return FleetRule{&scheme, uav, factor};
        });
        std::vector<double> totals(factors.size());
        replay(context, community, fleets,
               [&](const Cleared& cleared) { totals[cleared.fleet] += utility_of(uav, cleared.round, *cleared.wins); });
        const auto best = std::max_element(totals.begin(), totals.end());
        finding.at_most(*best - totals[0], gain_margin(context.parameters.rules), [&] {
            return fmt::format(
                "UAV {} gains {:.4g} coins by bidding {} times its cost in every slot: its utility rises from {:.4g} "
                "to {:.4g}.",
                uav, *best - totals[0], factors[best - totals.begin()], totals[0], *best);
        });
    }
}

}  // namespace skybid::procurement
