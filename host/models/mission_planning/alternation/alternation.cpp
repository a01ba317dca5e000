#include "host/models/mission_planning/alternation/alternation.hpp"

#include "host/models/mission_planning/alternation/clocks.hpp"
#include "host/models/mission_planning/alternation/path_step.hpp"
#include "host/models/mission_planning/alternation/shares.hpp"
#include "host/models/mission_planning/plan.hpp"

namespace skybid::mission_planning {
namespace {

/// Algorithm 3, at one horizon.
class Alternation {
  public:
    enum class Goal { feasibility, convergence };

    Alternation(const Parameters& parameters, const Problem& problem, int slots, const StopFlag* stop)
        : problem_(&problem), rounds_left_(parameters.search.rounds), stop_(stop) {
        static_cast<void>(resize(plan_, slots, problem.devices));
        std::vector<Point> path(slots);
        if (parameters.start_path == StartPath::tour) {
            std::vector<Point> stops(problem.devices + 2);
            make_tour(problem, stops.data(), path);
        }
        set_path(problem, path, plan_);
        raise_clocks(problem, plan_);
        schedule();
    }

    /// Goes on from where it stopped, and returns whether the plan is feasible.
    bool run(Goal goal) {
        while (rounds_left_ > 0 && !(goal == Goal::feasibility && merit_.is_feasible())) {
            step_path(*problem_, plan_, stop_);
            const Alternation before = *this;
            schedule();
            if (!merit_.beats(before.merit_, 1e-3)) {
                *this = before;  // Its path is the best for its schedule.
                rounds_left_ = 0;
            } else {
                --rounds_left_;
            }
        }
        return merit_.is_feasible();
    }

    [[nodiscard]] const Plan& plan() const { return plan_; }
    [[nodiscard]] int slots() const { return count_of(plan_.path_m); }

  private:
    void schedule() {
        choose_shares(*problem_, plan_, stop_);
        merit_ = choose_clocks(*problem_, plan_);
    }

    const Problem* problem_;
    int rounds_left_;
    const StopFlag* stop_;
    Plan plan_;
    Merit merit_;
};

}  // namespace

std::optional<Plan> plan_by_alternation(const Parameters& parameters, const Uav& uav, const Area& area,
                                        const StopFlag* stop) {
    const Physics& physics = parameters.search.physics;
    std::vector<Source> sources(area.size());
    const Problem problem(physics, uav, area, Variant::joint, sources.data());
    const int bound = least_slots(problem, physics.max_slots);
    if (bound == none) {
        return std::nullopt;
    }
    // The bracket starts at our bound and doubles, so that the time does not depend on max_slots.
    int too_short = bound - 1;
    Alternation enough(parameters, problem, bound, stop);
    while (!enough.run(Alternation::Goal::feasibility)) {
        too_short = enough.slots();
        if (too_short == physics.max_slots) {
            return std::nullopt;
        }
        enough = {parameters, problem, min(2 * too_short, physics.max_slots), stop};
    }
    while (enough.slots() - too_short > 1) {
        Alternation middle(parameters, problem, (too_short + enough.slots()) / 2, stop);
        if (middle.run(Alternation::Goal::feasibility)) {
            enough = std::move(middle);
        } else {
            too_short = middle.slots();
        }
    }
    enough.run(Alternation::Goal::convergence);
    Plan plan = enough.plan();
    rest_idle_uav(problem, plan);
    return plan;
}

}  // namespace skybid::mission_planning
