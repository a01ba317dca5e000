#include "host/models/procurement/audit.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "host/base/format.hpp"
#include "host/models/procurement/duals.hpp"
#include "host/models/procurement/privacy.hpp"

namespace skybid::procurement {
namespace {

double distance(Vec2 a, Vec2 b) { return std::sqrt(square(double{a.x} - b.x) + square(double{a.y} - b.y)); }

void audit_payments(const Round& round, const Wins& wins, Finding& rational, Finding& below_cloud) {
    for (const Win& win : wins) {
        const Lot& lot = round.lots[win.lot];
        const double cost = round.true_cost(lot);
        const double cloud = round.rules->cloud_coins_per_mbit * win.fresh_load_mbit;
        rational.at_most(cost - win.payment, 1e-5 * cost, [&] {
            const Contrast shown(win.payment, cost, 6);
            return fmt::format("in slot {}, UAV {} is paid {} coins for work that costs it {}.", round.slot, lot.uav,
                               shown.first, shown.second);
        });
        below_cloud.check(win.payment > (1 + 1e-5) * cloud, win.payment / max(cloud, 1e-9), [&] {
            const Contrast shown(win.payment, cloud, 6);
            return fmt::format("in slot {}, UAV {} is paid {} coins for tasks that the cloud would do for {}.",
                               round.slot, lot.uav, shown.first, shown.second);
        });
    }
}

void audit_reach(const Cleared& cleared, Finding& finding) {
    const Round& round = cleared.round;
    const Rules& rules = *round.rules;
    std::vector<u64> offered(round.words);
    for (const Lot& lot : round.lots) {
        add_to(offered, lot.members);
    }
    for (int task = 0; task < round.tasks.count; ++task) {
        const auto reaches = [&](Vec2 uav) {
            return distance(uav, round.tasks.position(task)) <= double{rules.max_flight_m} + rules.coverage_radius_m;
        };
        if (round.tasks.size_mbit[task] <= rules.capacity_mbit &&
            std::any_of(cleared.positions, cleared.positions + round.uavs.size(), reaches)) {
            finding.check((offered[task / 64] >> (task % 64) & 1U) == 0, round.tasks.size_mbit[task], [&] {
                return fmt::format("in slot {}, task {} is within a UAV's reach, but in no offer.", round.slot, task);
            });
        }
    }
}

double social_cost_after(const Cleared& cleared) {
    return cleared.wins == nullptr ? undefined : cleared.account.social_cost();
}

/// The optimum's cost, or its bound; undefined if not proven.
double benchmark_cost(const Context& context, const Community& community) {
    if (community.slots == 1) {
        double cost = undefined;
        replay(context, community, 0, {{&context.scheme_named("optimal")}},
               [&](const Cleared& cleared) { cost = social_cost_after(cleared); });
        return cost;
    }
    Programme programme;
    replay(context, community, 0, {{&context.scheme_named("ptero")}},
           [&](const Cleared& cleared) { programme.add(cleared.round); });
    return programme.solve_relaxed(context.stop).value_or(undefined);
}

void audit_ratio(double cost, double benchmark, Findings& findings, int slot) {
    const auto describe = [&] {
        const Contrast shown(cost, benchmark, 6);
        return fmt::format("its social cost is {} coins, and that of optimal is {}.", shown.first, shown.second);
    };
    findings.test(slot, Property::lower_bound).at_most(benchmark - cost, 1e-5 * cost, describe);
    findings.test(slot, Property::optimality).check(cost > (1 + 1e-5) * benchmark, cost / benchmark, describe);
}

/// Lemma 2, and Theorem 6 for one slot or Theorem 7 for more. `ratio` is Ptero's cost over the benchmark's.
void audit_duals(const Context& context, const Community& community, int index, double ratio, Findings& findings,
                 int slot) {
    double alpha = 1;
    double beta = infinity;
    replay(context, community, index, {{&context.scheme_named("ptero")}}, [&](const Cleared& cleared) {
        const Duals duals = find_duals(cleared.round);
        alpha = max(alpha, duals.alpha);
        beta = min(beta, least_energy_ratio(cleared.round));
        findings.test(slot, Property::dual_feasibility).at_most(duals.worst_excess, 1e-6, [&] {
            return fmt::format("in slot {}, the dual prices of an offer's tasks exceed its claim by {:.3g}%.",
                               cleared.round.slot, 100 * duals.worst_excess);
        });
    });
    const bool is_online = community.slots > 1;
    const double bound = is_online ? alpha / (1 - 1 / beta) : alpha;
    if (is_defined(ratio) && (beta > 1 || !is_online)) {
        findings.test(slot, is_online ? Property::competitive_bound : Property::approximation_bound)
            .check(ratio > (1 + 1e-5) * bound, ratio / bound, [&] {
                const Contrast shown(ratio, bound);
                return fmt::format("it costs {} times what optimal does, and the theorem allows {}.", shown.first,
                                   shown.second);
            });
    }
}

/// Returns the scheme's social cost.
double audit_scheme(const Context& context, const Community& community, int index, const SchemeEntry& scheme,
                    Findings& findings, int slot) {
    double cost = undefined;
    SlotAuction auction;
    replay(context, community, index, {{.scheme = &scheme, .keeps_past = true}}, [&](const Cleared& cleared) {
        cost = social_cost_after(cleared);
        if (cleared.wins == nullptr) {
            return;
        }
        audit_feasibility(cleared, findings.test(slot, Property::feasibility));
        audit_reach(cleared, findings.test(slot, Property::reachable_offered));
        if (findings.wants_any(Property::location_privacy)) {
            audit_locating(cleared.round, findings.test(slot, Property::location_privacy));
        }
        if (scheme.rule.pays()) {
            audit_payments(cleared.round, *cleared.wins, findings.test(slot, Property::individual_rationality),
                           findings.test(slot, Property::below_cloud));
        }
        if (scheme.rule.pays() && findings.wants_any(Property::truthfulness)) {
            audit_lies_in_slot(auction, scheme, cleared, findings.test(slot, Property::truthfulness));
        }
    });
    if (scheme.rule.pays() && community.slots > 1 && findings.wants_any(Property::truthfulness_across_slots)) {
        audit_lies_across_slots(context, community, index, scheme,
                                findings.test(slot, Property::truthfulness_across_slots));
    }
    return cost;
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
            {"location_privacy", "tasks", "UAVs see it"},
            {"dual_feasibility", "slots", "of a claim too much", Since::later},
            {"approximation_bound", "", "times the bound", Since::later},
            {"competitive_bound", "", "times the bound", Since::later}};
}

void audit_feasibility(const Cleared& cleared, Finding& finding) {
    const Round& round = cleared.round;
    const Rules& rules = *round.rules;
    std::vector<char> hired(round.uavs.size());
    for (const Win& win : *cleared.wins) {
        const Lot& lot = round.lots[win.lot];
        const Vec2 point = lot.offer.service_point;
        const double flight_m = distance(point, cleared.positions[lot.uav]);
        // Far from the origin, float32 cannot place a point to the centimetre.
        const double slack_m =
            0.01 + 3e-7 * (std::abs(point.x) + std::abs(point.y) + rules.coverage_radius_m + flight_m);
        double load_mbit = 0;
        double farthest_m = 0;
        for_each_member(lot.members, [&](int task) {
            load_mbit += round.tasks.size_mbit[task];
            farthest_m = max(farthest_m, distance(point, round.tasks.position(task)));
        });
        const double energy_j =
            (1 - 1e-4) * rules.compute_j_per_mbit * load_mbit + rules.flight_j_per_m * (flight_m - slack_m);
        const char* problem = nullptr;
        if (farthest_m > rules.coverage_radius_m + slack_m) {
            problem = "does not cover its tasks";
        } else if (flight_m > rules.max_flight_m + slack_m) {
            problem = "flies too far";
        } else if (load_mbit > (1 + 1e-4) * rules.capacity_mbit) {
            problem = "takes more than its capacity";
        } else if (std::exchange(hired[lot.uav], 1) != 0) {
            problem = "wins twice";
        } else if (energy_j > round.uavs[lot.uav].left_j + 0.01) {
            problem = "runs out of energy";
        }
        finding.check(problem != nullptr, 1,
                      [&] { return fmt::format("in slot {}, UAV {} {}.", round.slot, lot.uav, problem); });
    }
}

void audit(Clearing& clearing, Findings& findings) {
    const Context& context = clearing.context;
    Community community = clearing.community();
    community.has_bids = false;  // The audit starts from honest bids, whatever a market's file reports.
    const bool wants_benchmark =
        findings.wants_any(Property::lower_bound, Property::optimality, Property::dual_feasibility,
                           Property::approximation_bound, Property::competitive_bound);
    std::optional<double> benchmark;
    for (int slot = 0; slot < context.scheme_count(); ++slot) {
        const SchemeEntry& scheme = context.scheme(slot);
        if (clearing.is_bound(slot)) {
            continue;
        }
        try {
            const double cost = audit_scheme(context, community, clearing.index(), scheme, findings, slot);
            if (wants_benchmark && !scheme.rule.is_optimum &&
                (community.slots == 1 || &scheme == &context.scheme_named("ptero"))) {
                if (!benchmark) {
                    benchmark = benchmark_cost(context, community);
                }
                if (is_defined(*benchmark)) {
                    audit_ratio(cost, *benchmark, findings, slot);
                }
                if (context.parameters.duals && scheme.rule.method == Method::ptero) {
                    audit_duals(context, community, clearing.index(), ratio(cost, *benchmark), findings, slot);
                }
            }
        } catch (const Infeasible& outcome) {
            findings.test(slot, Property::feasibility).check_flaw(outcome.flaw);
        }
        audit_views(first_views(context, community), mirrored_views(context, community),
                    findings.test(slot, Property::view_privacy));
    }
}

}  // namespace skybid::procurement
