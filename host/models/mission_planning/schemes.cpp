#include "host/models/mission_planning/schemes.hpp"

#include <algorithm>
#include <optional>
#include <utility>

#include "host/engine/matcher.hpp"
#include "host/models/mission_planning/plan.hpp"

namespace skybid::mission_planning {

std::vector<SchemeEntry> declared_schemes() {
    return {
        {{"joint", "Joint", Origin::paper,
          "Path, airtime and clocks planned together, by our method; then deferred acceptance"},
         {Variant::joint}},
        {{"fixed_time", "Fixed time", Origin::baseline, "Each device may use only an equal part of every slot"},
         {Variant::fixed_time}},
        {{"full_offload", "Full offload", Origin::baseline, "Devices compute nothing themselves"},
         {Variant::full_offload}},
        {{"optimal", "Optimal", Origin::benchmark,
          "The plans of joint, assigned for the most pairs and then the least objective"},
         {Variant::joint, Pairing::optimal}},
        {{"alternating", "Alternating", Origin::paper, "The paper's own algorithm: shares, clocks and path in turn",
          Since::later},
         {Variant::joint, Pairing::stable, Algorithm::alternating}},
    };
}

void Clearing::open(int index) {
    if (std::exchange(opened_, index) != index) {
        survey.open(store_.community(index), Checking::off);
    }
}

Market Shown::show(const Survey& survey, const std::vector<Prospect>& prospects) {
    areas_.assign(survey.areas().begin(), survey.areas().end());
    quotes_.clear();
    for (const Prospect& prospect : prospects) {
        const Appraisal& pair = prospect.appraisal;
        quotes_.emplace_back();
        if (prospect.has_plan()) {
            quotes_.back() = {pair.completion_s, pair.area_cost, pair.uav_profit_coins, pair.objective};
        }
    }
    return {survey.physics(), survey.uavs(), areas_, quotes_};
}

void Clearing::adopt(const SchemeEntry& scheme, const std::vector<Mission>& missions) {
    const int uavs = count_of(survey.uavs());
    decision_.missions = missions;
    decision_.uav_of.assign(decision_.areas, none);
    for (const Mission& mission : decision_.missions) {
        const auto refuse = [&](const std::string& why) {
            throw Infeasible(scheme.info,
                             fmt::format("the mission of UAV {} over area {} {}", mission.uav, mission.area, why));
        };
        if (mission.uav < 0 || mission.uav >= uavs || mission.area < 0 || mission.area >= decision_.areas) {
            refuse("names a UAV or an area that does not exist");
        }
        if (std::exchange(decision_.uav_of[mission.area], mission.uav) != none) {
            refuse("is the second for that area");
        }
        const Uav& uav = survey.uavs()[mission.uav];
        const Area& area = survey.areas()[mission.area];
        const int pair = mission.uav * decision_.areas + mission.area;
        if (!mission.plan.path_m.empty()) {
            if (const std::optional<Breach> breach = worst_breach(survey.physics(), uav, area, mission.plan)) {
                refuse("breaks the constraint " + breach->constraint);
            }
            decision_.prospects[pair] = prospect_of(survey.physics(), uav, area, mission.plan, Variant::joint);
            decision_.breaches[pair].reset();
        } else if (!decision_.prospects[pair].has_plan()) {
            refuse("has no plan");
        }
    }
    scheme.require_feasible(flaw_in_matching(decision_.uav_of, {"area", decision_.areas}, {"UAV", uavs}));
}

void Clearing::score(int slot, const std::vector<Mission>& missions, Row row) {
    const Decision& decision = decide(context.scheme(slot), missions);
    matchmaker().score(decision.prospects.data(), decision.uav_of.data(), row, slot);
}

const Decision& Clearing::decide(const SchemeEntry& scheme) {
    if (!scheme.is_users()) {
        return decide(scheme, {});
    }
    showing.clear();
    show();
    return decide(scheme, showing.decide(*scheme.open(context.seats_in(opened_)))[0]);
}

const Decision& Clearing::decide(const SchemeEntry& scheme, const std::vector<Mission>& users_missions) {
    decision_ = {survey.pairs(scheme.rule)};
    decision_.areas = count_of(survey.areas());
    if (scheme.is_users()) {
        adopt(scheme, users_missions);
    } else {
        const int* uav_of = matchmaker().match(decision_.prospects.data(), scheme.rule.pairing);
        decision_.uav_of.assign(uav_of, uav_of + decision_.areas);
        for (int area = 0; area < decision_.areas; ++area) {
            if (uav_of[area] != none) {
                decision_.missions.push_back({uav_of[area], area});
            }
        }
    }
    std::sort(decision_.missions.begin(), decision_.missions.end(),
              [](const Mission& a, const Mission& b) { return a.uav < b.uav; });
    matchmaker().for_each_blocking_pair(decision_.prospects.data(), decision_.uav_of.data(),
                                        [&](int area, int uav) { decision_.blocking.emplace_back(uav, area); });
    return decision_;
}

Decision Clearing::decide_with_plans(const SchemeEntry& scheme) {
    Decision decision = decide(scheme);
    for (Mission& mission : decision.missions) {
        if (mission.plan.path_m.empty()) {
            mission.plan = survey.plan(mission.uav, mission.area, scheme.rule).value_or(Plan{});
        }
    }
    return decision;
}

}  // namespace skybid::mission_planning
