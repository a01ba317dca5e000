#include "host/engine/lies.hpp"

#include <algorithm>
#include <utility>

#include "host/base/format.hpp"
#include "host/models/procurement/audit.hpp"

namespace skybid::procurement {
namespace {

double utility_of(int uav, const Round& round, const Wins& wins) {
    const auto won =
        std::find_if(wins.begin(), wins.end(), [&](const Win& win) { return round.lots[win.lot].uav == uav; });
    return won == wins.end() ? 0 : won->payment - round.true_cost(round.lots[won->lot]);
}

double gain_margin(const Rules& rules) { return 1e-4 * rules.cloud_coins_per_mbit * rules.capacity_mbit; }

constexpr std::array factors_in_slot{2.0, 1.5, 1.25, 1.1, 1.05, 0.95, 0.9, 0.8, 0.5};
constexpr std::array factors_across_slots{1.0, 0.9, 1.1, 1.5};

/// Each UAV's utility after each of its lies.
std::vector<double> try_lies_in_slot(SlotAuction& auction, const SchemeEntry& scheme, const Cleared& honest_slot) {
    const int factors = count_of(factors_in_slot);
    Round round = honest_slot.round;
    std::vector<Bidder> reports(round.uavs.begin(), round.uavs.end());
    round.uavs = reports;
    const auto with_lie = [&](int lie, auto use) {
        double& price = reports[lie / factors].unit_price;
        const double honest = std::exchange(price, factors_in_slot.at(lie % factors) * round.unit_costs[lie / factors]);
        use();
        price = honest;
    };

    std::vector<double> utilities(reports.size() * factors);
    if (!scheme.is_users()) {
        for (int lie = 0; lie < count_of(utilities); ++lie) {
            with_lie(lie, [&] { utilities[lie] = utility_of(lie / factors, round, *auction.clear(scheme, round)); });
        }
        return utilities;
    }
    const int at_once = lies_at_once(scheme.info.batch, (100.0 + round.tasks.count) * count_of(round.lots));
    Showing<SchemeEntry, Shown> showing;
    for (int first = 0; first < count_of(utilities); first += at_once) {
        const int count = min(at_once, count_of(utilities) - first);
        showing.clear();
        for (int lie = first; lie < first + count; ++lie) {
            with_lie(lie, [&] { showing.add(round); });
        }
        const auto awards = showing.decide(*honest_slot.before->copies(0, count), round.slot);
        for (int lie = first; lie < first + count; ++lie) {
            utilities[lie] = utility_of(lie / factors, round, auction.accept(scheme.info, round, awards[lie - first]));
        }
    }
    return utilities;
}

}  // namespace

void audit_lies_in_slot(SlotAuction& auction, const SchemeEntry& scheme, const Cleared& honest_slot, Finding& finding) {
    const Round& round = honest_slot.round;
    const std::vector<double> utilities = try_lies_in_slot(auction, scheme, honest_slot);
    for (int uav = 0; uav < count_of(round.uavs); ++uav) {
        const double honest = utility_of(uav, round, *honest_slot.wins);
        const Lie best = best_lie(factors_in_slot, row(utilities.data(), uav, count_of(factors_in_slot)));
        finding.at_most(best.utility - honest, gain_margin(*round.rules), [&] {
            const Contrast shown(honest, best.utility);
            return Explanation{
                fmt::format("in slot {}, UAV {} gains {:.4g} coins by bidding {} times its cost: its utility rises "
                            "from {} to {}.",
                            round.slot, uav, best.utility - honest, best.factor, shown.first, shown.second),
                lie_outcomes(fmt::format("UAV {}", uav), "cost", honest, best)};
        });
    }
}

/// The lies fly side by side, as fleets that share each slot's catalogue.
void audit_lies_across_slots(const Context& context, const Community& community, int index, const SchemeEntry& scheme,
                             Finding& finding) {
    const Rules& rules = context.parameters.rules;
    const int factors = count_of(factors_across_slots);
    const double fleet_bytes = (100.0 + community.task_capacity) * community.uavs * rules.max_bids;
    const int liars_at_once = max(1, lies_at_once(scheme.info.batch, fleet_bytes) / factors);
    std::vector<double> totals(static_cast<std::size_t>(community.uavs) * factors);
    for (int first = 0; first < community.uavs; first += liars_at_once) {
        std::vector<FleetRule> fleets;
        for (int uav = first; uav < min(first + liars_at_once, community.uavs); ++uav) {
            for (const double factor : factors_across_slots) {
                fleets.push_back({&scheme, uav, factor});
            }
        }
        replay(context, community, index, fleets, [&](const Cleared& cleared) {
            totals[first * factors + cleared.fleet] +=
                utility_of(fleets[cleared.fleet].liar, cleared.round, *cleared.wins);
        });
    }
    for (int uav = 0; uav < community.uavs; ++uav) {
        const double* own = row(totals.data(), uav, factors);
        const Lie best = best_lie(factors_across_slots, own);
        finding.at_most(best.utility - own[0], gain_margin(rules), [&] {
            const Contrast shown(own[0], best.utility);
            return Explanation{fmt::format("UAV {} gains {:.4g} coins by bidding {} times its cost in every slot: its "
                                           "utility rises from {} to {}.",
                                           uav, best.utility - own[0], best.factor, shown.first, shown.second),
                               lie_outcomes(fmt::format("UAV {}", uav), "costs", own[0], best)};
        });
    }
}

}  // namespace skybid::procurement
