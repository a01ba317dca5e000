#include "host/models/bargaining/audit.hpp"

#include <algorithm>
#include <optional>

#include "host/base/format.hpp"
#include "host/engine/blocking.hpp"
#include "host/models/bargaining/pareto_search.hpp"
#include "kernels/core/vectorised.hpp"

namespace skybid::bargaining {
namespace {

std::string server_name(int server) {
    if (server == own_core) {
        return "its user's core";
    }
    return server == 0 ? "the station" : fmt::format("UAV {}", server - 1);
}

/// The server would keep the tasks that it ranks higher, so what counts is the best of the others.
std::vector<Names> outcomes_of_blocking(const Auction& auction, const Choice& blocking, const Choice& granted) {
    Choice displaced = no_choice();
    for (const Choice& other : std::span(auction.granted, auction.bidders)) {
        if (other.task != none && other.server == blocking.server && blocking.outranks(other) &&
            (displaced.task == none || other.outranks(displaced))) {
            displaced = other;
        }
    }
    return blocking_outcomes(
        {partner_name("task", blocking.task), "its QoE", granted.task == none ? "nobody" : server_name(granted.server),
         granted.deal.qoe, blocking.deal.qoe},
        {server_name(blocking.server), "a task's revenue",
         displaced.task == none ? "room to spare" : partner_name("task", displaced.task), displaced.deal.revenue,
         blocking.deal.revenue});
}

/// What the tasks that a UAV served would have been worth after this step, with the chance of sight not frozen.
double worth_after(const Rules& rules, const Trial& trial, int server, int epoch, Vec2 step) {
    const float flight_cost =
        rules.energy_weight(server, 0) * propulsion::power_w(length(step) / rules.epoch_s()) * rules.slot_s;
    double sum = 0;
    for (const Served& served : std::span(trial.served, trial.served_count)) {
        if (served.server == server) {
            const Task& task = trial.market.tasks[served.task];
            const Vec2 ground = trial.market.position(epoch, task.user) - trial.servers[server].position - step;
            float snr = 0;
            with_expected_gain(rules, [&](auto gain) { snr = uav_snr(rules, task.snr_at_1m * gain(ground), ground); });
            const float upload = upload_s(task.size_mbit, rules.uav_bandwidth_mhz, snr);
            sum += double{task.delay_weight} * math::log1p(max(served.spare_s - upload, 0.0F)) -
                   double{task.radio_cost_per_s} * upload - flight_cost;
        }
    }
    return sum;
}

}  // namespace

std::vector<PropertyInfo> declared_properties() {
    return {{"feasibility", "", "broken"},
            {"individual_rationality", "started tasks", "lost"},
            {"stability", "slots with bidders", "QoE gained"},
            {"weak_pareto", "slots with bidders", "tasks gain"},
            {"slot_optimality", "slots with bidders", "of the slot's utility lost"},
            {"price_convergence", "deals", "of the frequency off"},
            {"move_optimality", "free moves", "utility lost"}};
}

Auditor::Auditor(const Rules& rules, Rule rule, Findings& findings, int slot)
    : rules_(rules), rule_(rule), findings_(findings), slot_(slot) {
    Property last = Property::move_optimality;
    if (rule == Rule::local) {
        last = Property::individual_rationality;
    } else if (rule == Rule::cooperative) {
        last = Property::price_convergence;
    }
    for (int property = 0; property <= static_cast<int>(last); ++property) {
        test(static_cast<Property>(property));
    }
}

void Auditor::check_convergence(const Trial& trial, int slot) {
    const int further_steps = max(100, 2 * rules_.negotiation_steps);
    const Negotiator negotiator(rules_);
    for (const Choice& choice : std::span(trial.auction.choices, trial.auction.starts[trial.auction.bidders])) {
        if (choice.server == own_core) {
            continue;
        }
        double settled_ghz = 0;
        vectorised(best_instruction_set(), [&] {
            settled_ghz =
                negotiator.negotiate(trial.terms(rules_, choice.task, choice.server, slot), further_steps).ghz;
        });
        test(Property::price_convergence).at_most(std::abs(choice.deal.ghz / settled_ghz - 1), 0.002, [&] {
            const Contrast shown(choice.deal.ghz, settled_ghz);
            return fmt::format("in slot {}, task {} and {} stop at {} GHz, but {} steps would bring them to {}.", slot,
                               choice.task, server_name(choice.server), shown.first, further_steps, shown.second);
        });
    }
}

void Auditor::matched(const Trial& trial, int slot) {
    constexpr int node_limit = 100'000;
    const Auction& auction = trial.auction;
    double gain = 0;
    Choice blocking = no_choice();
    Choice granted = no_choice();
    auction.for_each_blocking_deal([&](int bidder, const Choice& choice) {
        const double own = double{choice.deal.qoe} - auction.granted[bidder].deal.qoe;
        if (own > gain) {
            blocking = choice;
            granted = auction.granted[bidder];
            gain = own;
        }
    });
    test(Property::stability).check(blocking.task != none, gain, [&] {
        return Explanation{
            fmt::format(
                "in slot {}, task {} would gain {:.4g} QoE at {}, which has room for it beside the tasks that it ranks "
                "higher.",
                slot, blocking.task, gain, server_name(blocking.server)),
            outcomes_of_blocking(auction, blocking, granted)};
    });
    if (!findings_.wants_any(Property::weak_pareto, Property::slot_optimality, Property::price_convergence)) {
        return;
    }
    if (const std::optional<bool> all_gain = all_can_gain(auction, node_limit)) {
        test(Property::weak_pareto).check(*all_gain, auction.bidders, [&] {
            return fmt::format("in slot {}, another assignment that fits is better for every task that has a deal.",
                               slot);
        });
    }
    auto search = search_memory_.lay_out<SlotSearch>(auction.bidders, auction.servers);
    if (const int* best = search.best_assignment(auction, node_limit)) {
        double reached = 0;
        double possible = 0;
        for (int bidder = 0; bidder < auction.bidders; ++bidder) {
            reached += worth(auction.granted[bidder]);
            possible += best[bidder] == none ? 0 : worth(auction.choices[best[bidder]]);
        }
        test(Property::slot_optimality).at_most(1 - reached / possible, 1e-5, [&] {
            const Contrast shown(reached, possible);
            return fmt::format(
                "in slot {}, the granted options are worth {}, and the best assignment of the same options {}.", slot,
                shown.first, shown.second);
        });
    }
    check_convergence(trial, slot);
}

void Auditor::starting(const Trial& trial, const Choice& choice, int slot) {
    constexpr double room = 1 + 1e-4;
    const Request& request = trial.market.requests[choice.task];
    const bool offloaded = choice.server != own_core;
    const double now_s = slot * double{rules_.slot_s};
    const double busy_s = (offloaded ? trial.uploads(choice.task)[choice.server] : 0) +
                          double{request.size_mbit} * request.cycles_per_bit / 1000 / choice.deal.ghz;
    std::erase_if(running_, [&](const Running& job) { return job.until_s <= now_s + 0.002 * rules_.slot_s; });
    running_.push_back({choice.server, offloaded ? none : choice.user, choice.deal.ghz, now_s + busy_s / room});
    int cores = 0;
    double ghz = 0;
    for (const Running& job : running_) {
        if (job.server == choice.server && job.user == running_.back().user) {
            ++cores;
            ghz += job.ghz;
        }
    }
    const Server host = offloaded ? trial.market.server[choice.server]
                                  : Server{.cpu_ghz = trial.market.user[choice.user].cpu_ghz, .cores = 1};
    const char* problem = nullptr;
    if (cores > host.cores) {
        problem = "finds no idle core";
    } else if ((rules_.frequency == Frequency::shared ? ghz : choice.deal.ghz) > room * host.cpu_ghz) {
        problem = "takes more frequency than is free";
    } else if ((slot - request.slot) * double{rules_.slot_s} + busy_s > room * request.deadline_s) {
        problem = "misses its deadline";
    } else if (double{choice.deal.price} * choice.deal.ghz > room * rules_.user_budget_usd) {
        problem = "pays more than its budget";
    } else if (choice.deal.price > room * rules_.price_cap_usd_per_ghz) {
        problem = "pays more than the price cap";
    }
    test(Property::feasibility).check(problem != nullptr, 1, [&] {
        return fmt::format("in slot {}, task {} {} on {}.", slot, choice.task, problem, server_name(choice.server));
    });
    test(Property::individual_rationality)
        .check(choice.deal.qoe <= 0 || (offloaded && choice.deal.revenue <= 0),
               -min(choice.deal.qoe, choice.deal.revenue), [&] {
                   return fmt::format("in slot {}, task {} starts on {} with a QoE of {:.4g} and a revenue of {:.4g}.",
                                      slot, choice.task, server_name(choice.server), choice.deal.qoe,
                                      choice.deal.revenue);
               });
}

/// Against a polar grid of the allowed steps: 25 rings, every 2 degrees.
void Auditor::check_step(const Trial& trial, int server, int epoch) {
    const Leeway leeway = trial.leeway(rules_, server, epoch);
    double taken = 0;
    double best = -infinity;
    vectorised(best_instruction_set(), [&] {
        taken = worth_after(rules_, trial, server, epoch, trial.servers[server].step);
        for (int point = 179; point < 26 * 180; ++point) {
            const int ring = point / 180;
            const math::SinCos angle = math::sincos_turns(static_cast<float>(point % 180) / 180);
            const Vec2 step = (leeway.reach_m * static_cast<float>(ring) / 25) * Vec2{angle.cos, angle.sin};
            if (length(step - leeway.to_end) <= leeway.later_reach_m()) {
                best = max(best, worth_after(rules_, trial, server, epoch, step));
            }
        }
    });
    test(Property::move_optimality).at_most(best - taken, 1e-6 * (1 + std::abs(taken)), [&] {
        return fmt::format("after epoch {}, another step of {} would be worth {:.3g} more to the tasks that it served.",
                           epoch, server_name(server), best - taken);
    });
}

void Auditor::flying(const Trial& trial, int server, int epoch) {
    const Server& plan = trial.market.server[server];
    const ServerState& state = trial.servers[server];
    // Far from the origin, float32 cannot place a point to the millimetre.
    const double rounding_m =
        1e-6 * (length(plan.start) + length(plan.end) + length(state.position - plan.end) + rules_.reach_m());
    const bool reachable = length(plan.end - plan.start) <= double{rules_.reach_m()} * trial.market.epochs;
    const bool late = reachable && epoch + 1 == trial.market.epochs &&
                      length(state.position + state.step - plan.end) > 0.01 + rounding_m * trial.market.epochs;
    test(Property::feasibility).check(late || length(state.step) > rules_.reach_m() + 0.002 + rounding_m, 1, [&] {
        return fmt::format("after epoch {}, {} {}.", epoch, server_name(server),
                           late ? "has not reached its destination" : "flies too fast");
    });
    const bool served = std::any_of(trial.served, trial.served + trial.served_count,
                                    [&](const Served& task) { return task.server == server; });
    if (served && findings_.wants_any(Property::move_optimality) && rule_ != Rule::cooperative &&
        !trial.leeway(rules_, server, epoch).is_none()) {
        check_step(trial, server, epoch);
    }
}

void audit(Clearing& clearing, Findings& findings) {
    for (int slot = 0; slot < clearing.context.scheme_count(); ++slot) {
        Auditor auditor(clearing.context.parameters.rules, clearing.context.scheme(slot).rule, findings, slot);
        try {
            if (!clearing.replay(slot, auditor)) {
                findings.discard(slot);
            }
        } catch (const Infeasible& infeasible) {
            findings.test(slot, Property::feasibility).check_flaw(infeasible.flaw);
        }
    }
}

}  // namespace skybid::bargaining
