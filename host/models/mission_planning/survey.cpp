#include "host/models/mission_planning/survey.hpp"

#include <tbb/enumerable_thread_specific.h>
#include <tbb/parallel_for.h>

namespace skybid::mission_planning {

struct Survey::Planners : tbb::enumerable_thread_specific<Planner> {
    using enumerable_thread_specific::enumerable_thread_specific;
};

Survey::Survey(const Parameters& parameters, InstructionSet instructions, const StopFlag* stop)
    : physics_(parameters.physics),
      planners_(std::make_unique<Planners>(Planner(parameters.physics, parameters.rounds, instructions, stop))) {}

Survey::~Survey() = default;

Planner& Survey::planner() { return planners_->local(); }

void Survey::open(const Community& community, Checking checking) {
    community_ = &community;
    checking_ = checking;
    for (Prospects& found : prospects_) {
        found.clear();
    }
}

const Prospects& Survey::prospects(Variant variant) {
    SKYBID_EXPECT(community_ != nullptr);
    Prospects& found = prospects_[static_cast<int>(variant)];
    if (found.empty()) {
        const int areas = count_of(community_->areas);
        found.resize(community_->uavs.size() * areas);
        tbb::parallel_for(0, count_of(found), [&](int pair) {
            const Uav& uav = community_->uavs[pair / areas];
            const Area& area = community_->areas[pair % areas];
            Planner& own = planner();
            if (const Plan* plan = own.plan(uav, area, variant)) {
                found[pair] = {appraise(physics_, uav, area, *plan, own.slots_bound()),
                               checking_ == Checking::on ? worst_breach(physics_, uav, area, *plan) : std::nullopt};
            }
        });
    }
    return found;
}

}  // namespace skybid::mission_planning
