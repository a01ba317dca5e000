#include "host/models/procurement/audit.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "host/models/procurement/metrics.hpp"
#include "host/models/procurement/privacy.hpp"

namespace skybid::procurement {
namespace {

double distance(Vec2 a, Vec2 b) { return std::sqrt(square(double{a.x} - b.x) + square(double{a.y} - b.y)); }

double utility_of(int uav, const Round& round, const Wins& wins) {
    const auto won =
        std::find_if(wins.begin(), wins.end(), [&](const Win& win) { return round.lots[win.lot].uav == uav; });
    return won == wins.end() ? 0 : won->payment - round.true_cost(round.lots[won->lot]);
}

double gain_margin(const Parameters& parameters) {
    return 1e-4 * parameters.cloud_coins_per_mbit * parameters.capacity_mbit;
}

void audit_payments(const Round& round, const Wins& wins, Finding& rational, Finding& below_cloud) {
    for (const Win& win : wins) {
        const Lot& lot = round.lots[win.lot];
        const double cost = round.true_cost(lot);
        const double cloud = round.parameters->cloud_coins_per_mbit * win.fresh_load_mbit;
        rational.at_most(cost - win.payment, 1e-5 * cost, [&] {
            return fmt::format("in slot {}, UAV {} is paid {:.6g} coins for work that costs it {:.6g}.", round.slot,
                               lot.uav, win.payment, cost);
        });
        below_cloud.check(win.payment > (1 + 1e-5) * cloud, win.payment / max(cloud, 1e-9), [&] {
            return fmt::format("in slot {}, UAV {} is paid {:.6g} coins for tasks that the cloud would do for {:.6g}.",
                               round.slot, lot.uav, win.payment, cloud);
        });
    }
}

void audit_reach(const Cleared& cleared, Finding& finding) {
    const Round& round = cleared.round;
    const Parameters& parameters = *round.parameters;
    std::vector<u64> offered(round.words);
    for (const Lot& lot : round.lots) {
        add_to(offered, lot.members);
    }
    for (int task = 0; task < round.tasks.count; ++task) {
        const auto reaches = [&](Vec2 uav) {
            return distance(uav, round.tasks.position(task)) <=
                   double{parameters.max_flight_m} + parameters.coverage_radius_m;
        };
        if (round.tasks.size_mbit[task] <= parameters.capacity_mbit &&
            std::any_of(cleared.positions, cleared.positions + round.uavs.size(), reaches)) {
            finding.check((offered[task / 64] >> (task % 64) & 1U) == 0, round.tasks.size_mbit[task], [&] {
                return fmt::format("in slot {}, task {} is within a UAV's reach, but in no offer.", round.slot, task);
            });
        }
    }
}

void audit_lies_in_slot(Auctioneer& auctioneer, int scheme, Round round, const Wins& honest_wins, Finding& finding) {
    for (int uav = 0; uav < count_of(round.uavs); ++uav) {
        const double honest = utility_of(uav, round, honest_wins);
        std::pair best(-infinity, 1.0);
        for (const double factor : {0.5, 0.8, 0.9, 0.95, 1.05, 1.1, 1.25, 1.5, 2.0}) {
            round.uavs[uav].unit_price = factor * round.unit_costs[uav];
            best = std::max(best, std::pair(utility_of(uav, round, *auctioneer.clear(scheme, round)), factor));
        }
        round.uavs[uav].unit_price = round.unit_costs[uav];
        finding.at_most(best.first - honest, gain_margin(*round.parameters), [&] {
            return fmt::format(
                "in slot {}, UAV {} gains {:.4g} coins by bidding {} times its cost: its utility rises from {:.4g} to "
                "{:.4g}.",
                round.slot, uav, best.first - honest, best.second, honest, best.first);
        });
    }
}

void audit_lies_across_slots(const Replayer& replay, const Community& community, int scheme, Finding& finding) {
    const std::vector<double> factors{1, 0.9, 1.1, 1.5};
    for (int uav = 0; uav < count_of(community.uav_starts); ++uav) {
        std::vector<FleetRule> fleets(factors.size());
        std::transform(factors.begin(), factors.end(), fleets.begin(), [&](double factor) {
            return FleetRule{scheme, uav, factor};
        });
        std::vector<double> totals(factors.size());
        replay(community, fleets,
               [&](const Cleared& cleared) { totals[cleared.fleet] += utility_of(uav, cleared.round, *cleared.wins); });
        const auto best = std::max_element(totals.begin(), totals.end());
        finding.at_most(*best - totals[0], gain_margin(replay.parameters), [&] {
            return fmt::format(
                "UAV {} gains {:.4g} coins by bidding {} times its cost in every slot: its utility rises from {:.4g} "
                "to {:.4g}.",
                uav, *best - totals[0], factors[best - totals.begin()], totals[0], *best);
        });
    }
}

/// The optimum's cost, or its bound; undefined if not proven.
double benchmark_cost(const Replayer& replay, const Community& community) {
    Account account;
    Programme programme;
    const bool exact = community.slots.size() == 1;
    replay(community, {{exact ? Auctioneer::optimal() : Auctioneer::ptero()}},
           [&](const Cleared& cleared) { exact ? account.add(cleared) : programme.add(cleared.round); });
    return exact ? account.social_cost() : programme.solve_relaxed(replay.stop).value_or(undefined);
}

void audit_ratio(double cost, double benchmark, Findings& findings, int slot) {
    const auto describe = [&] {
        return fmt::format("its social cost is {:.6g} coins, and that of optimal is {:.6g}.", cost, benchmark);
    };
    findings.test(slot, Property::lower_bound).at_most(benchmark - cost, 1e-5 * cost, describe);
    findings.test(slot, Property::optimality).check(cost > (1 + 1e-5) * benchmark, cost / benchmark, describe);
}

/// Returns the scheme's social cost.
double audit_scheme(const Replayer& replay, const Community& community, int scheme, Findings& findings, int slot) {
    Account account;
    Auctioneer auctioneer(replay.user_schemes, replay.stop);
    replay(community, {{scheme}}, [&](const Cleared& cleared) {
        account.add(cleared);
        if (cleared.wins == nullptr) {
            return;
        }
        audit_feasibility(cleared, findings.test(slot, Property::feasibility));
        audit_reach(cleared, findings.test(slot, Property::reachable_offered));
        audit_locating(cleared.round, findings.test(slot, Property::location_privacy));
        if (Auctioneer::pays(scheme)) {
            audit_payments(cleared.round, *cleared.wins, findings.test(slot, Property::individual_rationality),
                           findings.test(slot, Property::below_cloud));
            audit_lies_in_slot(auctioneer, scheme, cleared.round, *cleared.wins,
                               findings.test(slot, Property::truthfulness));
        }
    });
    if (Auctioneer::pays(scheme) && community.slots.size() > 1) {
        audit_lies_across_slots(replay, community, scheme, findings.test(slot, Property::truthfulness_across_slots));
    }
    return account.social_cost();
}

}  // namespace

std::vector<PropertyInfo> declared_properties() {
    return {{"feasibility", "", "broken"},
            {"individual_rationality", "payments", "coins lost"},
            {"truthfulness", "UAVs' slots", "coins gained"},
            {"truthfulness_across_slots", "UAVs", "coins gained"},
            {"below_cloud", "payments", "times the cloud's price"},
            {"reachable_offered", "reachable tasks", "Mbit"},
            {"lower_bound", "", "coins below optimal"},
            {"optimality", "", "times optimal"},
            {"view_privacy", "UAVs", "changed"},
            {"location_privacy", "tasks", "UAVs see it"}};
}

void audit_feasibility(const Cleared& cleared, Finding& finding) {
    const Round& round = cleared.round;
    const Parameters& parameters = *round.parameters;
    std::vector<char> hired(round.uavs.size());
    for (const Win& win : *cleared.wins) {
        const Lot& lot = round.lots[win.lot];
        const Vec2 point = lot.offer.service_point;
        const double flight_m = distance(point, cleared.positions[lot.uav]);
        // Far from the origin, float32 cannot place a point to the centimetre.
        const double slack_m =
            0.01 + 3e-7 * (std::abs(point.x) + std::abs(point.y) + parameters.coverage_radius_m + flight_m);
        double load_mbit = 0;
        double farthest_m = 0;
        for_each_member(lot.members, [&](int task) {
            load_mbit += round.tasks.size_mbit[task];
            farthest_m = max(farthest_m, distance(point, round.tasks.position(task)));
        });
        const double energy_j =
            (1 - 1e-4) * parameters.compute_j_per_mbit * load_mbit + parameters.flight_j_per_m * (flight_m - slack_m);
        const char* problem = farthest_m > parameters.coverage_radius_m + slack_m ? "does not cover its tasks"
                              : flight_m > parameters.max_flight_m + slack_m      ? "flies too far"
                              : load_mbit > (1 + 1e-4) * parameters.capacity_mbit ? "takes more than its capacity"
                              : std::exchange(hired[lot.uav], 1) != 0             ? "wins twice"
                              : energy_j > round.uavs[lot.uav].left_j + 0.01      ? "runs out of energy"
                                                                                  : nullptr;
        finding.check(problem != nullptr, 1,
                      [&] { return fmt::format("in slot {}, UAV {} {}.", round.slot, lot.uav, problem); });
    }
}

void audit_market(const Setup& setup, const Replayer& replay, Community community, Findings& findings) {
    for (SlotData& slot : community.slots) {
        slot.unit_bids.clear();
    }
    const bool one_slot = community.slots.size() == 1;
    std::optional<double> benchmark;
    for (int slot = 0; slot < count_of(setup.schemes); ++slot) {
        const int scheme = setup.schemes[slot];
        if (scheme == Auctioneer::optimal() && !one_slot) {
            continue;  // A bound, with no outcome to test.
        }
        try {
            const double cost = audit_scheme(replay, community, scheme, findings, slot);
            if (scheme != Auctioneer::optimal() && (one_slot || scheme == Auctioneer::ptero())) {
                benchmark = benchmark ? benchmark : benchmark_cost(replay, community);
                if (is_defined(*benchmark)) {
                    audit_ratio(cost, *benchmark, findings, slot);
                }
            }
        } catch (const Infeasible& outcome) {
            findings.test(slot, Property::feasibility).check_flaw(outcome.flaw);
        }
        audit_views(first_views(replay, community), first_views(replay, mirrored(community)),
                    findings.test(slot, Property::view_privacy));
    }
}

}  // namespace skybid::procurement
