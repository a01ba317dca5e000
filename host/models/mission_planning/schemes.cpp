#include "host/models/mission_planning/schemes.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "host/models/mission_planning/bound.hpp"

namespace skybid::mission_planning {
namespace {

/// A saturated CPU earns the same in many areas, and the solver's noise must not decide between them.
double rank_of(double value) { return std::floor(256 * value + 0.5); }

int bound_for(const Physics& physics, const Uav& uav, const Area& area, const Plan& plan) {
    Problem problem;
    problem.set(physics, uav, area, Variant::joint);
    return min(least_slots(problem, physics.max_slots).value_or(physics.max_slots), count_of(plan.path_m));
}

}  // namespace

std::vector<SchemeEntry> declared_schemes() {
    return {
        {{"joint", Origin::paper, "Path, airtime and clocks planned together; then deferred acceptance"},
         {Variant::joint, true}},
        {{"fixed_time", Origin::baseline, "Each device may use only an equal part of every slot"},
         {Variant::fixed_time, true}},
        {{"full_offload", Origin::baseline, "Devices compute nothing themselves"}, {Variant::full_offload, true}},
        {{"optimal", Origin::benchmark, "The plans of joint, assigned for the most pairs and then the least objective"},
         {Variant::joint, false}},
    };
}

void Clearing::open(int index) {
    if (std::exchange(opened_, index) != index) {
        survey.open(store_.community(index), Checking::off);
    }
}

/// Areas propose.
Preferences Clearing::preferences(int uavs) {
    double worst_rank = 0;
    for (const Prospect& prospect : decision_.prospects) {
        worst_rank = max(worst_rank, prospect.appraisal ? rank_of(prospect.appraisal->area_cost) : 0);
    }
    of_area_.clear();
    of_uav_.clear();
    for (int area = 0; area < decision_.areas; ++area) {
        for (int uav = 0; uav < uavs; ++uav) {
            const std::optional<Appraisal>& pair = decision_.prospect(uav, area).appraisal;
            of_area_.push_back(pair ? 1 + worst_rank - rank_of(pair->area_cost) : 0);
            of_uav_.push_back(pair ? 1 + max(rank_of(pair->offloaded_mbit), 0.0) : 0);
        }
    }
    return {decision_.areas, uavs, of_area_.data(), of_uav_.data()};
}

std::span<const int> Clearing::assign_optimally(int uavs) {
    Interval<double> range{infinity, -infinity};
    for (const Prospect& prospect : decision_.prospects) {
        if (prospect.appraisal) {
            range = {min(range.low, prospect.appraisal->objective), max(range.high, prospect.appraisal->objective)};
        }
    }
    // One more pair outweighs any change in the objective.
    const double bonus = (range.high - range.low) * min(uavs, decision_.areas) + 1;
    of_area_.clear();
    for (int area = 0; area < decision_.areas; ++area) {
        for (int uav = 0; uav < uavs; ++uav) {
            const std::optional<Appraisal>& pair = decision_.prospect(uav, area).appraisal;
            of_area_.push_back(pair ? bonus + (range.high - pair->objective) : 0);
        }
    }
    return matcher_.assign(of_area_, decision_.areas, uavs);
}

void Clearing::decide_by_user(const SchemeEntry& scheme) {
    const Community& community = survey.community();
    std::vector<std::optional<Quote>> quotes;
    for (const Prospect& prospect : decision_.prospects) {
        const std::optional<Appraisal>& pair = prospect.appraisal;
        quotes.push_back(
            pair ? std::optional(Quote{pair->completion_s, pair->area_cost, pair->uav_profit_coins, pair->objective})
                 : std::nullopt);
    }
    decision_.missions = scheme.call(Market{survey.physics(), community.uavs, community.areas, quotes});
    uav_of_.assign(decision_.areas, none);
    for (const Mission& mission : decision_.missions) {
        const auto refuse = [&](const std::string& why) {
            throw Infeasible(scheme.info,
                             fmt::format("the mission of UAV {} over area {} {}", mission.uav, mission.area, why));
        };
        if (mission.uav < 0 || mission.uav >= count_of(community.uavs) || mission.area < 0 ||
            mission.area >= decision_.areas) {
            refuse("names a UAV or an area that does not exist");
        }
        if (std::exchange(uav_of_[mission.area], mission.uav) != none) {
            refuse("is the second for that area");
        }
        const Uav& uav = community.uavs[mission.uav];
        const Area& area = community.areas[mission.area];
        Prospect& prospect = decision_.prospects[mission.uav * decision_.areas + mission.area];
        if (!mission.plan.path_m.empty()) {
            if (const std::optional<Breach> breach = worst_breach(survey.physics(), uav, area, mission.plan)) {
                refuse("breaks the constraint " + breach->constraint);
            }
            prospect = {appraise(survey.physics(), uav, area, mission.plan,
                                 bound_for(survey.physics(), uav, area, mission.plan)),
                        std::nullopt};
        } else if (!prospect.appraisal) {
            refuse("has no plan");
        }
    }
    scheme.require_feasible(flaw_in_matching(uav_of_, {"area", decision_.areas}, {"UAV", count_of(community.uavs)}));
}

const Decision& Clearing::decide(const SchemeEntry& scheme) {
    const int uavs = count_of(survey.community().uavs);
    decision_.areas = count_of(survey.community().areas);
    decision_.prospects = survey.prospects(scheme.rule.variant);
    decision_.missions.clear();
    decision_.blocking.clear();
    if (scheme.is_users()) {
        decide_by_user(scheme);
    } else {
        const std::span<const int> found =
            scheme.rule.stable ? matcher_.accept_deferred(preferences(uavs)) : assign_optimally(uavs);
        uav_of_.assign(found.begin(), found.end());
        for (int area = 0; area < decision_.areas; ++area) {
            if (uav_of_[area] != none) {
                decision_.missions.push_back({uav_of_[area], area});
            }
        }
    }
    std::sort(decision_.missions.begin(), decision_.missions.end(),
              [](const Mission& a, const Mission& b) { return a.uav < b.uav; });
    matcher_.for_each_blocking_pair(preferences(uavs), uav_of_,
                                    [&](int area, int uav) { decision_.blocking.emplace_back(uav, area); });
    return decision_;
}

Decision Clearing::decide_with_plans(const SchemeEntry& scheme) {
    const Community& community = survey.community();
    Decision decision = decide(scheme);
    for (Mission& mission : decision.missions) {
        if (mission.plan.path_m.empty()) {
            mission.plan =
                *survey.planner().plan(community.uavs[mission.uav], community.areas[mission.area], scheme.rule.variant);
        }
    }
    return decision;
}

}  // namespace skybid::mission_planning
