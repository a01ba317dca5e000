#include "host/models/mission_planning/survey.hpp"

#include "host/models/mission_planning/alternation/alternation.hpp"
#include "host/models/mission_planning/plan.hpp"
#include "kernels/core/stream.hpp"

namespace skybid::mission_planning {

void Survey::open(const Community& community, Checking checking) {
    community_ = community;
    checking_ = checking;
    found_.clear();
    areas_.resize(community.sizes.areas);
    for (int area = 0; area < community.sizes.areas; ++area) {
        areas_[area].assign(community.area(area).begin(), community.area(area).end());
    }
}

std::optional<Plan> Survey::plan(int uav, int area, Rule rule) {
    if (rule.algorithm == Algorithm::alternating) {
        return plan_by_alternation(parameters_, uavs()[uav], areas_[area], stop_);
    }
    const Plan* plan = planners_.own(parameters_, stop_).plan(uavs()[uav], areas_[area], rule.variant);
    return plan == nullptr ? std::nullopt : std::optional(*plan);
}

const Survey::Pairs& Survey::pairs(Rule rule) {
    const Sizes sizes = community_.sizes;
    const std::pair key{rule.variant, rule.algorithm};
    if (found_.contains(key)) {
        return found_.at(key);
    }
    Pairs found{std::vector<Prospect>(sizes.pairs()), std::vector<std::optional<Breach>>(sizes.pairs())};
    if (checking_ == Checking::off && is_planned_by_kernels(parameters_, rule)) {
        std::copy_n(community_.prospects_of(rule.variant), sizes.pairs(), found.prospects.begin());
    }
    const auto fill_in = [&](int pair) {
        const Uav& uav = uavs()[pair / sizes.areas];
        const Area& area = areas_[pair % sizes.areas];
        const std::optional<Plan> made = plan(pair / sizes.areas, pair % sizes.areas, rule);
        found.prospects[pair] =
            made ? prospect_of(physics(), uav, area, *made, rule.variant) : Prospect{Prospect::Status::no_plan};
        if (made && checking_ == Checking::on) {
            found.breaches[pair] = worst_breach(physics(), uav, area, *made);
        }
    };
    share_among_threads(sizes.pairs(), [&](int first, int end) {
        for (int pair = first; pair < end; ++pair) {
            if (found.prospects[pair].status == Prospect::Status::open) {
                fill_in(pair);
            }
        }
    });
    return found_[key] = std::move(found);
}

}  // namespace skybid::mission_planning
