#include "host/models/mission_planning/planner.hpp"

#include <utility>

#include "host/models/mission_planning/bound.hpp"
#include "host/models/mission_planning/paths.hpp"
#include "host/models/mission_planning/plan.hpp"

namespace skybid::mission_planning {

void Planner::solve(State& state) {
    check_stop(stop_);
    solver_.solve(problem_, state);
}

/// Takes the longest of four steps that helps; false if none does.
bool Planner::step_towards(const Path& proposal, State& state, Goal goal) {
    for (const double share : {1.0, 0.5, 0.25, 0.125}) {
        tried_.path.resize(state.path.size());
        for (int t = 0; t < state.slots(); ++t) {
            tried_.path[t] = state.path[t] + share * (proposal[t] - state.path[t]);
        }
        solve(tried_);
        if (tried_.value < state.value - 1e-8 && (goal == Goal::feasibility || tried_.feasible)) {
            std::swap(state, tried_);
            return true;
        }
    }
    return false;
}

void Planner::descend(State& state, Goal goal) {
    for (int round = 0;
         round < rounds_ && state.slots() > 2 && !state.failed() && (goal == Goal::polish || !state.feasible);
         ++round) {
        const double before = state.value;
        const double worthwhile = goal == Goal::polish ? 1e-6 : 0.05 * state.penalty;
        if (!step_towards(step_.propose(problem_, state), state, goal) || before - state.value < worthwhile) {
            return;
        }
    }
}

bool Planner::probe(int slots) {
    if (last_path_.size() <= 2) {
        make_tour(problem_, slots, stops_, current_.path);
    } else {
        resample(problem_, last_path_, slots, current_.path);
    }
    solve(current_);
    descend(current_, Goal::feasibility);
    last_path_ = current_.path;
    if (!current_.feasible) {
        return false;
    }
    std::swap(current_, passed_);
    return true;
}

/// Doubles its jumps up from the bound until a probe passes, then bisects.
bool Planner::search_horizon() {
    last_path_.clear();
    int low = bound_ - 1;
    int high = bound_;
    for (int jump = 1; !probe(high); jump *= 2) {
        if (high == physics_.max_slots) {
            return false;
        }
        low = std::exchange(high, min(physics_.max_slots, high + jump));
    }
    while (high - low > 1) {
        const int middle = (low + high) / 2;
        (probe(middle) ? high : low) = middle;
    }
    return true;
}

const Plan* Planner::plan(const Uav& uav, const Area& area, Variant variant) {
    problem_.set(physics_, uav, area, variant);
    bound_ = area.empty() || problem_.flight_budget_m2 <= 0 ? 0 : least_slots(problem_, physics_.max_slots).value_or(0);
    if (bound_ == 0 || !search_horizon()) {
        return nullptr;
    }
    descend(passed_, Goal::polish);
    write_plan(problem_, passed_, {uav.base_x_m, uav.base_y_m}, queues_, plan_);
    return &plan_;
}

}  // namespace skybid::mission_planning
