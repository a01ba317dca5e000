#include "host/models/mission_planning/planner.hpp"

#include "host/models/mission_planning/alternation/least_flight.hpp"
#include "host/models/mission_planning/plan.hpp"
#include "kernels/mission_planning/steps.hpp"

namespace skybid::mission_planning {

const Plan* Planner::plan(const Uav& uav, const Area& area, Variant variant) {
    auto search = seat_.lay_out<Search>(Room{count_of(area), parameters_.search.physics.max_slots});
    const auto take_step = [&](const auto& kernel) {
        scratch_.resize(max(scratch_.size(), pack_scratch_bytes<double>(kernel, kind_of(search))));
        kernel(PackTeam<double>{{0}, kind_of(search), scratch_.data()});
    };
    for (search.begin(parameters_.search, uav, area, variant); search.need() != Need::nothing; search.resume()) {
        check_stop(stop_);
        if (search.need() == Need::schedule) {
            take_step(SolveSchedules{&search});
        } else {
            take_step(ProposePaths{&search});
        }
    }
    if (search.status() != Prospect::Status::planned) {
        return nullptr;
    }
    queues_.resize(area.size());
    write_plan(search.problem(), search.current(), queues_.data(),
               resize(plan_, search.current().slots, count_of(area)));
    if (parameters_.ends_with_least_flight(variant)) {
        minimise_flight(search.problem(), plan_, stop_);
    }
    return &plan_;
}

}  // namespace skybid::mission_planning
